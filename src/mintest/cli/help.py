"""A command's help: its options in groups, and examples at the end."""

from typing import Any

from typer.core import TyperCommand

# Each title with the parameters under it, in the order in which they are shown.
GROUPS = {
    "Arguments": "table samples config folder rows columns",
    "The question": "test test_file length budget claims format case heuristic density seed class_column"
    " against cover include exclude include_file exclude_file one dead_end max_length costs distance tolerance"
    " estimate route",
    "Output": "out output proof limit as_json html names profiles groups help",
    "Time and solvers": "time_limit threads workers scheduler engine confirm",
    "Reading: names and rows": "id_column header transpose long split exclude_rows exclude_rows_file strict",
    "Reading: what the cells mean": "missing positive cells gaps resolution cuts max_missing min_frequency",
    "Reading: the file's form": "input_format encoding delimiter sheet skip_rows",
}


class Command(TyperCommand):
    """Its epilog is shown line by line, so that an example can be copied."""

    def _arguments(self) -> list[Any]:
        return [parameter for parameter in self.params if parameter.param_type_name == "argument"]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(argument.metavar for argument in self._arguments()), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        records = {parameter.name: parameter.get_help_record(ctx) for parameter in self.get_params(ctx)}
        records |= {argument.name: (argument.metavar, argument.help) for argument in self._arguments()}
        for title, names in GROUPS.items():
            if listed := [record for name in names.split() if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(listed, col_max=22)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Examples"):
            formatter.write("".join(f"  {line}\n" for line in (self.epilog or "").strip().splitlines()))
