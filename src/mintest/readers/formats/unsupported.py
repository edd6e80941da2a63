"""Formats that we know and do not read. Each is refused by name, with what to convert it to."""

import re

from ...model.errors import InputError
from .source import File

_BINARY = [
    (
        rb"RD[ABX][23]\n|[ABX]\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0",
        "an RData or RDS file",
        "in R, save the table with write.csv",
    ),
    (rb"BCF[\x02\x04]", "BCF", "convert it to VCF with bcftools view"),
    (rb"\x6c\x1b[\x02-\x12]", "a PLINK 2 .pgen file", "convert it to .bed with plink2 --make-bed"),
    (rb"BAM\x01|CRAM[\x01-\x04]", "a file of aligned reads", "call the genotypes, and give the VCF"),
    (rb"ARROW1\0|FEA1", "an Arrow or Feather file", "save it as Parquet or CSV"),
    (rb"\x89HDF|MATLAB \d\.\d MAT", "an HDF5 or MATLAB file", "export the table as CSV"),
    (rb"\$FL[23]@|<stata_dta>|\0{12}\xc2\xea\x81\x60", "an SPSS, Stata or SAS file", "export the table as CSV"),
    (rb"\x80[\x02-\x05].*\0", "a Python pickle", "load it in Python, and pass the table to mintest.solve"),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff", "a document or picture", "copy the table into CSV"),
    (
        rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x1f\x8b|.{257}ustar[\0 ]",
        "an archive that is not opened here",
        "unpack it, and give the table",
    ),
]
_TEXT = [
    (
        r'"?Chip Run Info\b',
        "a Fluidigm export",
        "save its block of calls alone as CSV, with one header row, and give --long Name,Assay,Converted",
    ),
    (r"TABLE\s.*\nATTRIBUTES\s+\d+", "an RSES table", "save it as CSV, with the attributes' names in the first row"),
    (r"@\S+.*\n[A-Za-z]+\n\+.*\n", "FASTQ", "assemble and align the reads, and give the aligned FASTA"),
    (r"# STOCKHOLM \d|#(mega|MEGA)\b", "a Stockholm or MEGA alignment", "convert it to aligned FASTA"),
    (
        r"!![NA]A_MULTIPLE_ALIGNMENT|(.*\n){0,30}.*\bMSF: *\d+ .*Check: *\d+",
        "an MSF alignment",
        "convert it to aligned FASTA",
    ),
    (
        r"(?i)(.*\n){0,199}\* ?(ITEM DES|CHARACTER LIST|NUMBER OF CHAR|KEY STATES)",
        "a DELTA file",
        "convert it to NEXUS, as CONFOR's tonex does",
    ),
    (
        r'((?:"?\*"?[,;\t]){2}.*\n)*"?(AlleleID|CloneID|MarkerName)"?[,;\t].*\b(AlleleSequence|CallRate|RepAvg|Reproducibility)',
        "a DArT report",
        "convert it to VCF, as dartR's gl2vcf does, or save the calls alone as CSV",
    ),
    (r"(?s).{0,1000}?<testsuites?\b", "a JUnit report", "give it as --costs, beside a table of what the tests cover"),
    (
        r'(?s).{0,1000}?<coverage\b|\{\s*"meta":\s*\{[^{}]*"branch_coverage"|TN:.*?\nSF:|SF:.*?\nDA:',
        "a coverage report",
        "give coverage.py's data file, .coverage, as pytest --cov --cov-context=test writes it",
    ),
    (r"(?i)<(\?xml|!doctype html|html|table)\b", "XML or HTML", "save the table as CSV or as an .xlsx workbook"),
]
_GENEPOP = re.compile(r"\n[Pp][Oo][Pp](?:[ \t][^,\n]*)?\n[^,\n]*,(?:[ \t]*+\d{2,6}+\b)++[ \t]*(?:\n|$)")


def _refusal(file: File, name: str, advice: str) -> InputError:
    return InputError(f"{file.source}: this is {name}, which mintest does not read; {advice}")


def refuse_binary(file: File) -> None:
    for mark, name, advice in _BINARY:
        if re.match(mark, file.content.head[:512], re.DOTALL):
            raise _refusal(file, name, advice)


def _is_structure(lines: list[str]) -> bool:
    """Whole numbers after a name, with each sample on two lines or, under a row of loci, two columns to each."""
    first, *rows = (line.split() for line in lines)
    titled = bool(rows) and len(first) < len(rows[-1])
    rows = [row for row in rows if len(row) == len(rows[-1])] if titled else [first, *rows]
    if len(rows) < 4 or not all(
        len(row) == len(rows[0]) > 2 and all(re.fullmatch(r"-?\d+", cell) for cell in row[2:]) for row in rows
    ):
        return False
    names, cells = [row[0] for row in rows[: len(rows) // 2 * 2]], {cell for row in rows for cell in row[2:]}
    if names[::2] == names[1::2] and 2 * len(set(names)) == len(names):
        return "-9" in cells or (not cells <= {"0", "1"} and (titled or not names[0].isdigit()))
    return (
        titled
        and len(first) > 1
        and 1 <= len(rows[0]) - 2 * len(first) <= 3
        and ("-9" in cells or not cells <= {"0", "1"})
    )


def _is_fstat(lines: list[str]) -> bool:
    """Four numbers, of which the second counts the loci; their names; and then a population and calls on each line."""
    sizes, *rows = [line.split() for line in lines if line.strip()] or [[]]
    if len(sizes) != 4 or not all(re.fullmatch("[0-9]{1,9}", size) for size in sizes) or sizes[3] not in "123":
        return False
    loci = int(sizes[1])
    return 0 < loci < len(rows) and all(len(row) == 1 for row in rows[:loci]) and len(rows[loci]) == loci + 1


def _is_set_cover(file: File) -> bool:
    """Two sizes; then the costs and each row's columns, or each column's cost and rows. Lists open with a length."""
    if len(file.first_lines[0].split()) != 2 or len({len(line.split()) for line in file.first_lines}) == 1:
        return False
    if re.search(r"[^\d\s]|\d{10}", file.text, re.ASCII):
        return False
    rows, columns, *numbers = map(int, file.text.split())
    for at, lists, priced in ((columns, rows, 0), (0, columns, 1)):
        while lists and at + priced < len(numbers):
            at, lists = at + priced + 1 + numbers[at + priced], lists - 1
        if rows and columns and not lists and at == len(numbers):
            return True
    return False


def _is_list_of_sets(lines: list[str]) -> bool:
    """A name, a colon and members, of which the lines have different numbers."""
    named = [re.fullmatch(r"[^\s:,;]+ ?:([^:]*)", line) for line in lines if not line.startswith("#")]
    return all(named) and len({len(re.findall(r"[^\s,;]+", each[1])) for each in named if each}) > 1


def refuse_text(file: File) -> None:
    if _is_set_cover(file):
        advice = "write its rows as a `p hs` hypergraph, and its costs as a file for --costs"
        raise _refusal(file, "a set cover file of the OR-Library", advice)
    if not file.options.get("delimiter") and _is_list_of_sets(file.first_lines):
        mark = "," if any("," in line for line in file.first_lines) else "' '"
        options = f"--delimiter : --no-header --long x1,x2 --split {mark} --transpose"
        raise InputError(f"{file.source}: this is a list of sets; to make each set a column, give {options}")
    start = "\n".join(line[:2000] for line in file.first_lines) + "\n"
    for mark, name, advice in _TEXT:
        if re.match(mark, start):
            raise _refusal(file, name, advice)
    if _GENEPOP.search(file.text, 0, 1 << 22):  # a line for each locus may come first
        raise _refusal(file, "a Genepop file", "convert it to GenAlEx or VCF, as PGDSpider does")
    if len(file.first_lines[0].split(None, 4)) == 4 and _is_fstat(file.text[: 1 << 22].split("\n")):
        raise _refusal(file, "an FSTAT file", "convert it to GenAlEx or VCF, as PGDSpider does")
    if _is_structure(file.first_lines):
        advice = (
            "convert it to GenAlEx or VCF, as PGDSpider does. If it is a plain table, give --input-format delimited"
        )
        raise _refusal(file, "a STRUCTURE file", advice)
