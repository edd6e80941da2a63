"""Times and tables as Markdown."""


def seconds(result):
    if result is None:
        return ""
    return (
        f">{result['seconds']:.2g}"
        if result.get("timed_out")
        else f"{result['seconds']:.3g}"
        if result["seconds"] >= 0.1
        else f"{result['seconds']:.3f}"
    )


def table(heading, rows):
    lines = [heading, ["---", *["---:"] * (len(heading) - 1)], *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
