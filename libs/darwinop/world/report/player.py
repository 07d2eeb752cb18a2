"""The top of a run's report: the verdict, what led up to it, and the slider with the plan, the camera and the video."""

import bisect
import json
from collections.abc import Sequence
from html import escape

from darwinop.world.report.headline import Headline
from darwinop.world.report.page import figure_html, section
from darwinop.world.report.panel import KeyMoment, Panel, Picture
from darwinop.world.report.plan import plan_html, robot_path
from darwinop.world.report.replay import event_at, order_words, replay_data
from darwinop.world.report.result import VIDEO
from darwinop.world.report.run import Run
from darwinop.world.report.wording import sentence

BEFORE = (3.0, 1.5, 0.6, 0.0)  # the pictures shown are the latest at so long before the key moment, s
DECIDING = 0.25  # the orders that follow from a picture are given within this time of its capture, s


def answer_html(run: Run, headline: Headline, moment: KeyMoment) -> str:
    """The reason, what the robot was doing at the key moment, and the last pictures before it."""
    decision = zip(("state", "orders"), _decision(run, moment.time), strict=True)
    doing = " ".join(sentence(f"{name}: {words}") for name, words in decision if words)
    when = f"At {moment.time:.1f} s" + f", {moment.what}" * bool(moment.what)
    video = ' <a href="#video">Watch the video</a>.' if (run.folder / VIDEO).is_file() else ""
    html = f'<p class="reason">{escape(sentence(headline.reason))}</p>'
    html += f'<p class="moment"><strong>{escape(when)}.</strong> {escape(doing)}{video}</p>'
    html += f'<p class="setup">{escape(headline.setup)}</p>'
    html += f"<pre><span>{escape(headline.details)}</span></pre>" * bool(headline.details)
    if pictures := _lead_up(run, moment):
        html += f'<div class="lead-up" aria-label="What the robot saw and decided just before">{pictures}</div>'
    return html


def player_html(run: Run, headline: Headline, moment: KeyMoment, charts: Sequence[Panel]) -> str:
    """The slider and what it moves. The run must have a duration."""
    marks = "".join(
        f'<i class="{"incident" if time != moment.time else ""}" style="left:{100 * time / run.duration:.2f}%"></i>'
        for time in [*(incident["t"] for incident in run.incidents if incident["kind"] != "touch"), moment.time]
    )
    slider = f'<input id="slider" type="range" aria-label="Time" min="0" max="{run.duration:.3f}" step="any">'
    html = f'<nav><button id="play">Play</button><div>{marks}{slider}</div><output id="clock"></output></nav>'
    html += '<div class="player"><div class="views">'
    if robot_path(run):
        zoom = f'<label><input id="whole" type="checkbox"{" checked" * headline.good}> Whole scene</label>'
        html += f'<section><h2>From above <small id="span"></small>{zoom}</h2>{plan_html(run)}</section>'
    camera = '<img id="camera" alt="The camera\'s picture">' if run.frames else "<p>No picture was recorded.</p>"
    doing = '<p class="key"><span id="event"></span><span id="order"></span></p>'
    html += f'<section><h2>Camera <small id="age"></small></h2>{camera}{doing}</section></div>'
    html += f"<div>{''.join(section(chart, run.duration) for chart in charts)}</div></div>"
    # With no "<" in it, no text of the user's can end the element.
    data = json.dumps(replay_data(run, moment.time), separators=(",", ":")).replace("<", "\\u003c")
    return f'{html}<script id="replay" type="application/json">{data}</script>\n'


def video_html(run: Run) -> str:
    """The video stays a file of its own beside the page."""
    if not (run.folder / VIDEO).is_file():
        return ""
    player = f'<video id="video" src="{VIDEO}" controls muted playsinline preload="metadata"></video>'
    caption = f'It follows the slider. Keep <a href="./{VIDEO}">{VIDEO}</a> beside this page.'
    return f'<section class="wide"><h2>Video</h2>{player}<p class="caption">{caption}</p></section>\n'


def _decision(run: Run, time: float) -> tuple[str, str]:
    event = event_at(run, time)
    return f"\N{LEFT DOUBLE QUOTATION MARK}{event}\N{RIGHT DOUBLE QUOTATION MARK}" * bool(event), order_words(run, time)


def _lead_up(run: Run, moment: KeyMoment) -> str:
    times = [time for time, _ in run.frames]
    wanted = sorted(moment.picture_times or [moment.time - before for before in BEFORE])[-len(BEFORE) :]
    pictures: list[str] = []
    index = len(times)
    for latest in reversed(wanted):
        # Where pictures are few, another one is better than none, or than the same one twice.
        if (index := min(index, max(bisect.bisect_right(times, latest), 1)) - 1) < 0:
            break
        time, path = run.frames[index]
        decided = min([time + DECIDING, *(later - 1e-3 for later in times[index + 1 : index + 2])])
        decided = min(decided, moment.time) if time <= moment.time else decided
        event, order = _decision(run, decided)
        when = f"{abs(moment.time - time):.1f} s {'before' if time <= moment.time else 'after'}"
        caption = f"{when}{f': {event}' * bool(event)}\n{order}"
        pictures.insert(0, figure_html(Picture(path.read_bytes(), caption, decided)))
    return "".join(pictures)
