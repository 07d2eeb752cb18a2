fetch: {speed: 0.1}
