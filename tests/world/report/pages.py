import json
from html.parser import HTMLParser


class Page(HTMLParser):
    """A report as its tags, addresses and texts."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.texts, self.scripts = [], [], [], []
        self.html = path.read_text(encoding="utf-8")
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        (self.scripts if self.cdata_elem == "script" else self.texts).append(data)

    @property
    def replay(self):
        return json.loads(self.scripts[0])

    def is_self_contained(self):
        return "b" not in self.tags and all(address.startswith("data:") for address in self.addresses)
