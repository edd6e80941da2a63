"""The benchmark's plots."""

from matplotlib.ticker import MaxNLocator

from mintest.report.figures import BLUE, GREEN, GREY, ORANGE, RED, new_figure, tidy

COURSES = {
    "auto/2": ("mintest", BLUE),
    "plain_swaps": ("plain swap search", GREEN),
    "growing_highs": ("HiGHS", ORANGE),
    "growing_cpsat": ("CP-SAT", RED),
}


def times_plot(tables, limit):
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
    axes.set_xticks([0.001, 0.01, 0.1, 1], ["0.001", "0.01", "0.1", "1"])
    axes.set_xticks([], minor=True)
    axes.set_yticks(range(len(names)), names, fontsize=8)
    tidy(axes, "seconds for all minimal tests", "")
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize=9)
    return figure


def courses_plot(tables):
    figure = new_figure(11, 5.6)
    *panels, spare = figure.subplots(2, len(tables) // 2 + 1).ravel()
    for axes, (name, results) in zip(panels, tables.items(), strict=False):
        for label, (_, colour) in COURSES.items():
            for side, style in ((1, "--"), (2, "-")):
                if points := [
                    (max(0.02, point[0]), point[side]) for point in results[label].get("course", []) if point[side]
                ]:
                    across, up = zip(*points, (results[label]["seconds"], points[-1][1]), strict=True)
                    axes.step(
                        across, up, style, where="post", color=colour, linewidth=2.6 if label == "auto/2" else 1.3
                    )
        best = results["auto/2"]["course"][-1][2]
        axes.set(xscale="log", xlim=(0.02, 70), ylim=(0.3 * best, 1.3 * best), title=name)
        axes.set_xticks([0.1, 1, 10, 60], ["0.1", "1", "10", "60"])
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        tidy(axes, "seconds", "length")
    for legend, colour, style in [
        *((*each, "-") for each in COURSES.values()),
        ("best test", GREY, "-"),
        ("lower bound", GREY, "--"),
    ]:
        spare.plot([], [], style, color=colour, label=legend)
    spare.legend(loc="center", frameon=False)
    spare.axis("off")
    return figure
