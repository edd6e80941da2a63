"""The benchmark's times as README.md."""

from statistics import geometric_mean

from layout import seconds, table
from league_write_up import league, limits
from plots import COURSES, courses_plot, times_plot
from suites import EQUAL_TIME, IMPORTS, SPARSE_PEERS, SPARSE_TIME

from mintest.report.figures import as_png
from mintest.report.wording import readable
from mintest.runtime.files import write_text, writing

OURS = ["auto/2", "search", "search/2", "cpsat", "sat"]
PEERS = ["baseline", "plain_cpsat", "plain_sat", "hitman"]


def answer(results):
    known = {key: value for result in results.values() for key, value in result.items() if value is not None}
    if "length" not in known and "lower" in known:
        return [f"{known['lower']} to {results['auto/2']['upper']}", ""]
    return [known.get("length", ""), readable(known["count"]) if "count" in known else ""]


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
            "one thread / two, where one takes 1 s or more",
            {
                name: each["auto"]["seconds"] / each["auto"]["two"]
                for name, each in times.get("threads", {}).items()
                if each["auto"]["seconds"] >= 1
            },
        ),
        ratio_row("baseline.py / search, both with AVX2 alone", ratios(times.get("avx2", {}), "baseline", "search")),
        ratio_row("plain CP-SAT / cpsat, where cpsat finishes", ratios(tables, "plain_cpsat", "cpsat"), bounded=True),
        ratio_row("plain SAT / sat, where sat finishes", ratios(tables, "plain_sat", "sat"), bounded=True),
        ratio_row("best peer / auto, where the best peer takes 1 s or more", ahead, bounded=True),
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


def save(path, figure):
    with writing(path, binary=True) as file:
        file.write(as_png(figure))


def bounds_at(result, moment=float("inf")):
    _, lower, upper = next((point for point in result.get("course", [])[::-1] if point[0] <= moment), (0, 0, None))
    return f"**{lower}**" if lower == upper else f"{lower or ''}..{upper or ''}"


def panels(tables):
    heading = [
        "table",
        "ours at 2 s",
        f"at {EQUAL_TIME} s",
        "at the end",
        "seconds",
        *(COURSES[label][0] for label in list(COURSES)[1:]),
    ]
    rows = [
        [
            name,
            *(bounds_at(ours, moment) for moment in (2, EQUAL_TIME, float("inf"))),
            seconds(ours),
            *map(bounds_at, others),
        ]
        for name, (ours, *others) in ((name, [results[label] for label in COURSES]) for name, results in tables.items())
    ]
    found = "".join(
        f"- {name}: {', '.join(results['auto/2'].get('test', ['too long to show']))}\n"
        for name, results in tables.items()
    )
    note = f"Lower and upper bounds; bold is proven. The peers had {EQUAL_TIME} s."
    text = f"\n## One test of a hard table\n\n![Bounds against time](bounds.png)\n\n{note}\n\n{table(heading, rows)}"
    return f"{text}\nThe tests, each passed by `check`:\n\n{found}"


def sparse(tables):
    rows = []
    for name, each in tables.items():
        ours, finished = (
            each["auto/2"],
            [each[peer]["seconds"] for peer in SPARSE_PEERS if not each[peer].get("timed_out")],
        )
        met = (
            ""
            if not finished
            else "yes"
            if not ours.get("timed_out") and ours["seconds"] <= 2 * min(finished) + 0.5
            else "no"
        )
        known = each["expected"]["length"] or f"at most {each['expected']['at_most']}"
        rows.append(
            [
                name,
                known,
                bounds_at(ours, 2),
                bounds_at(ours),
                *(seconds(each[label]) for label in ("auto/2", *SPARSE_PEERS)),
                met,
                ours["megabytes"],
            ]
        )
    heading = [
        "table",
        "known",
        "ours at 2 s",
        "at the end",
        "auto/2",
        "RC2",
        "CP-SAT",
        "HiGHS",
        "within 2x + 0.5 s",
        "peak MB",
    ]
    note = f"Bold is proven. We had {SPARSE_TIME} s, reduction included; the peers got the absorbed differences."
    return f"\n## One test of a sparse table\n\n{note}\n\n{table(heading, rows)}"


def distance(tables):
    rows = [
        [
            name,
            bounds_at(each["auto/2"]),
            seconds(each["auto/2"]),
            each["greedy"]["upper"],
            bounds_at(each["growing_highs"]),
            seconds(each["growing_highs"]),
        ]
        for name, each in tables.items()
    ]
    return f"\n## Distance 2\n\n{table(['table', 'ours', 'seconds', 'greedy', 'HiGHS', 'seconds'], rows)}"


def proofs(tables, title="Tree proofs"):
    results = {name: each["auto/2"] for name, each in tables.items()}
    rows = [
        [
            name,
            *(f"{each[key]:.3g}" for key in ("seconds", "writing", "checking")),
            f"{each['bytes'] / 1e6:.3f}",
            each["megabytes"],
        ]
        for name, each in results.items()
    ]
    long = [each for each in results.values() if each["seconds"] >= 0.1]
    means = [
        f"{key} takes {geometric_mean(values):.2g} times the search's time (at most {max(values):.2g})"
        for key in ("writing", "checking")
        if (values := [each[key] / each["seconds"] for each in long])
    ]
    note = f"Two threads. On the {len(long)} tables where the search needs 0.1 s or more, {' and '.join(means)}."
    heading = ["table", "search", "writing", "checking", "MB written", "peak MB"]
    return f"\n## {title}\n\n{note}\n\n{table(heading, rows)}"


def sparse_proofs(tables):
    return proofs(tables, "Proofs of the lengths of sparse tables")


def audits(tables):
    rows = [
        [
            name,
            each["searching"],
            each["method"] or "not finished",
            each["proof"],
            ", ".join(each["by"]) or "none",
            seconds(each),
        ]
        for name, each in ((name, results["auto/2"]) for name, results in tables.items())
    ]
    heading = ["table", "search", "method", "proof checked", "confirmed by", "whole audit"]
    return f"\n## Default audits\n\n{table(heading, rows)}"


def reading(tables):
    rows = [
        [name, f"{each['auto']['calls']:,}", seconds(each["auto"]), each["auto"]["megabytes"]]
        for name, each in tables.items()
    ]
    return f"\n## Reading\n\n{table(['file', 'calls', 'seconds', 'peak MB'], rows)}"


def threads(tables):
    rows = [
        [name, *answer(each), seconds(ours), f"{ours['two']:.3g}", f"{ours['seconds'] / ours['two']:.2f}"]
        for name, each in tables.items()
        for ours in each.values()
    ]
    return f"\n## Two threads\n\n{table(['table', 'length', 'count', 'one thread', 'two', 'ratio'], rows)}"


def commands(tables):
    rows = [
        [name, ours["answer"], seconds(ours), ours["megabytes"], seconds(each.get("plain CP-SAT"))]
        for name, each in tables.items()
        for ours in [each["ours"]]
    ]
    heading = ["case", "answer", "seconds", "peak MB", "plain CP-SAT"]
    note = "CP-SAT has one thread, is not timed while reading, and solves only the largest budget."
    return f"\n## Whole commands on large files\n\n{note}\n\n{table(heading, rows)}"


def waiting(tables):
    times = tables["commands"]["seconds"]
    rows = [[name, f"{each:.3g}", f"{each / times[IMPORTS]:.3g}"] for name, each in times.items()]
    return f"\n## Waiting\n\n{table(['whole command', 'seconds', 'as a multiple of the imports'], rows)}"


SECTIONS = {
    section.__name__: section
    for section in (
        league,
        commands,
        limits,
        threads,
        panels,
        sparse,
        distance,
        proofs,
        sparse_proofs,
        audits,
        reading,
        waiting,
    )
}


def write_report(folder, data):
    times, packages = data["times"], ", ".join(f"{name} {number}" for name, number in data["packages"].items())
    text = "# Benchmark\n\nWritten by `python experiments/benchmark`;"
    text += " [docs/performance.md](../../docs/performance.md) gives the method.\n"
    text += f"Machine: {data['machine']}. Versions: {packages}. Seed of the fresh matrices: {data['seed']}.\n"
    text += "Times are seconds on one thread; `/2` marks two threads, and `>` a time-out. All answers agree.\n"
    for origin in dict.fromkeys(data["earlier"].values()):
        suites = [suite for suite, each in data["earlier"].items() if each == origin]
        text += f"From another run ({origin}): {', '.join(suites)}.\n"
    text += f"\n## Ratios\n\n{summary(times)}"
    suites = {
        "tables": ("All minimal tests", OURS + PEERS),
        "avx2": ("With AVX2 alone", ["search", "baseline"]),
        "counts": ("Counts on hard and sparse tables", ["auto/2"]),
        "dead_ends": ("All dead-end tests", ["search", "search/2", "hpivalid"]),
        "width": ("From 64 to 65 columns, at 100 rows", ["search"]),
    }
    for suite, (title, labels) in suites.items():
        if suite in times:
            text += f"\n## {title}\n\n"
            if suite == "tables" and any("auto/2" in results for results in times[suite].values()):
                save(folder / "times.png", times_plot(times[suite], data["limit"]))
                text += "![Times side by side](times.png)\n\n"
            rows = [
                [name, *answer(results), *(seconds(results.get(label)) for label in labels)]
                for name, results in times[suite].items()
            ]
            text += table(["table", "length", "count", *(label.replace("_", " ") for label in labels)], rows)
    if "panels" in times:
        save(folder / "bounds.png", courses_plot(times["panels"]))
    for suite, section in SECTIONS.items():
        text += section(times[suite]) if suite in times else ""
    if "scale" in times:
        rows = [
            [
                name,
                *answer(results),
                results.get("greedy", {}).get("upper", ""),
                results["auto/2"].get("read", ""),
                seconds(results["auto/2"]),
                results["auto/2"].get("megabytes", ""),
            ]
            for name, results in times["scale"].items()
        ]
        heading = ["table", "length", "count", "greedy length", "reading", "auto/2", "peak MB"]
        text += f"\n## Scale\n\n{table(heading, rows)}"
    write_text(folder / "README.md", text)
