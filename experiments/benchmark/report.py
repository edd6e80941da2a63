"""The benchmark's times as README.md and a plot."""

from statistics import geometric_mean

from mintest.report.figures import BLUE, GREEN, GREY, ORANGE, RED, as_png, new_figure, tidy
from mintest.runtime.files import write_text, writing

OURS = ["auto/2", "search", "search/2", "cpsat", "sat"]
PEERS = ["baseline", "plain_cpsat", "plain_sat", "hitman"]


def seconds(result):
    if result is None:
        return ""
    return (
        f">{result['seconds']:.0f}"
        if result.get("timed_out")
        else f"{result['seconds']:.3g}"
        if result["seconds"] >= 0.1
        else f"{result['seconds']:.3f}"
    )


def table(heading, rows):
    lines = [heading, ["---", *["---:"] * (len(heading) - 1)], *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def answer(results):
    known = {key: value for result in results.values() for key, value in result.items() if value is not None}
    if "length" not in known and "lower" in known:
        return [f"{known['lower']} to {results['auto/2']['upper']}", ""]
    return [known.get("length", ""), f"{known['count']:,}" if "count" in known else ""]


def ratios(tables, slow, fast, wanted=lambda results: True):
    """For each table where `fast` finished, how many times longer `slow` took. A time-out counts as its limit."""
    usable = {
        name: results
        for name, results in tables.items()
        if {slow, fast} <= results.keys() and not results[fast].get("timed_out")
    }
    return {
        name: results[slow]["seconds"] / results[fast]["seconds"] for name, results in usable.items() if wanted(results)
    }


def ratio_row(label, values, bounded=False):
    if not values:
        return [label, 0, "", ""]
    worst = min(values, key=values.get)
    return [
        label,
        len(values),
        f"{'at least ' * bounded}{geometric_mean(values.values()):.3g}",
        f"{values[worst]:.3g} ({worst})",
    ]


def best_of(results, labels):
    return min(results[label]["seconds"] for label in labels if label in results)


def summary(times):
    tables = times.get("tables", {})
    compared = {name: results for name, results in tables.items() if "auto/2" in results}
    ahead = {
        name: best_of(results, PEERS) / results["auto/2"]["seconds"]
        for name, results in compared.items()
        if best_of(results, PEERS) >= 1
    }
    within = {
        name: (2 * best_of(results, OURS[1:]) + 0.5) / results["auto/2"]["seconds"]
        for name, results in compared.items()
    }
    rows = [
        ratio_row(
            "baseline.py / search, where the baseline takes 0.1 s or more",
            ratios(tables, "baseline", "search", lambda results: results["baseline"]["seconds"] >= 0.1),
        ),
        ratio_row(
            "baseline.py / search, where it takes less",
            ratios(tables, "baseline", "search", lambda results: results["baseline"]["seconds"] < 0.1),
        ),
        ratio_row(
            "baseline.py / search, on the sparse 100x60-p10",
            {name: value for name, value in ratios(tables, "baseline", "search").items() if name == "100x60-p10"},
        ),
        ratio_row(
            "search on one thread / on two, where one takes 0.5 s or more",
            ratios(times.get("threads", {}), "search", "search/2"),
        ),
        ratio_row("plain CP-SAT / cpsat, where cpsat finishes", ratios(tables, "plain_cpsat", "cpsat"), bounded=True),
        ratio_row("plain SAT / sat, where sat finishes", ratios(tables, "plain_sat", "sat"), bounded=True),
        ratio_row("best peer / auto, where the best peer takes 1 s or more", ahead, bounded=True),
        ratio_row("(2 × our best engine + 0.5 s) / auto", within),
        ratio_row(
            "HPIValid / search, dead-end tests of 100x30-p50",
            {
                name: value
                for name, value in ratios(times.get("dead_ends", {}), "hpivalid", "search").items()
                if name == "100x30-p50"
            },
        ),
    ]
    return table(["ratio of times", "tables", "geometric mean", "lowest"], [row for row in rows if row[1]])


def plot(tables, limit):
    names = sorted(
        (name for name in tables if "auto/2" in tables[name]),
        key=lambda name: tables[name]["auto/2"]["seconds"],
        reverse=True,
    )
    figure = new_figure(9, 1.6 + 0.24 * len(names))
    axes = figure.subplots()
    styles = {
        "auto/2": ("mintest auto, 2 threads", BLUE, "o"),
        "sat": ("mintest sat", BLUE, "+"),
        "cpsat": ("mintest cpsat", BLUE, "x"),
        "baseline": ("baseline.py", GREEN, "D"),
        "plain_sat": ("plain SAT", ORANGE, "s"),
        "plain_cpsat": ("plain CP-SAT", RED, "^"),
        "hitman": ("Hitman", GREY, "v"),
    }
    for place, (label, (legend, colour, marker)) in enumerate(styles.items()):
        results = [(row, tables[name][label]) for row, name in enumerate(names) if label in tables[name]]
        across = [3 * limit * 1.35**place if result.get("timed_out") else result["seconds"] for _, result in results]
        axes.scatter(across, [row for row, _ in results], s=26, color=colour, marker=marker, label=legend)
    axes.axvspan(3 * limit, 25 * limit, color="#f3f4f6", zorder=0)
    axes.text(8.7 * limit, len(names) - 0.2, f"over {limit:g} s", ha="center", va="bottom", fontsize=9)
    axes.set(xscale="log", ylim=(-0.7, len(names) - 0.3), xlim=(None, 25 * limit))
    axes.set_xticks([0.001, 0.01, 0.1, 1, 10], ["0.001", "0.01", "0.1", "1", "10"])
    axes.set_xticks([], minor=True)
    axes.set_yticks(range(len(names)), names, fontsize=8)
    tidy(axes, "seconds for all minimal tests", "")
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize=9)
    return figure


def write_report(folder, data):
    times, packages = data["times"], ", ".join(f"{name} {number}" for name, number in data["packages"].items())
    text = "# Benchmark\n\nWritten by `python experiments/benchmark`;"
    text += " [docs/performance.md](../../docs/performance.md) gives the method.\n"
    text += f"Machine: {data['machine']}. Versions: {packages}. Seed of the fresh matrices: {data['seed']}.\n"
    text += "Times are seconds on one thread; `/2` marks two threads, and `>` a time-out. All answers agree.\n"
    text += f"\n## Ratios\n\n{summary(times)}"
    suites = {
        "tables": ("All minimal tests", OURS + PEERS),
        "threads": ("Threads, the fastest of five runs", ["search", "search/2"]),
        "dead_ends": ("All dead-end tests", ["search", "search/2", "hpivalid"]),
        "width": ("From 64 to 65 columns, at 100 rows", ["search"]),
        "squares": ("Square dense matrices", ["auto/2"]),
    }
    for suite, (title, labels) in suites.items():
        if suite in times:
            text += f"\n## {title}\n\n"
            if suite == "tables" and any("auto/2" in results for results in times[suite].values()):
                with writing(folder / "times.png", binary=True) as file:
                    file.write(as_png(plot(times[suite], data["limit"])))
                text += "![Times side by side](times.png)\n\n"
            rows = [
                [name, *answer(results), *(seconds(results.get(label)) for label in labels)]
                for name, results in times[suite].items()
            ]
            text += table(["table", "length", "count", *(label.replace("_", " ") for label in labels)], rows)
    if "scale" in times:
        rows = [
            [
                name,
                *answer(results),
                results.get("greedy", {}).get("upper", ""),
                seconds(results["auto/2"]),
                results["auto/2"].get("megabytes", ""),
            ]
            for name, results in times["scale"].items()
        ]
        text += f"\n## Scale\n\n{table(['table', 'length', 'count', 'greedy length', 'auto/2', 'peak MB'], rows)}"
    if "waiting" in times:
        rows = [[name, seconds(results["mintest"])] for name, results in times["waiting"].items()]
        text += f"\n## Waiting\n\n{table(['whole command', 'seconds'], rows)}"
    write_text(folder / "README.md", text)
