"""One table of genotypes, written in each field's format. Nothing here comes from mintest."""

import json
import random
from itertools import combinations

IUPAC = {"AA": "A", "GG": "G", "AG": "R", "CC": "C", "TT": "T", "CT": "Y"}


class Genotypes:
    """`calls[sample][marker]` holds two allele numbers, or None."""

    def __init__(self, seed=0, samples=9, markers=14, gaps=0.1):
        chance = random.Random(seed)
        self.samples, self.markers = [f"plant_{at}" for at in range(samples)], [f"snp{at}" for at in range(markers)]
        self.bases = [("AG", "CT")[at % 2] for at in range(markers)]
        self.calls = [
            [None if chance.random() < gaps else (chance.randrange(2), chance.randrange(2)) for _ in self.markers]
            for _ in self.samples
        ]

    def separated(self, differ=lambda one, other: one != other):
        return [
            [bool(one and other) and differ({*one}, {*other}) for one, other in zip(first, second, strict=True)]
            for first, second in combinations(self.calls, 2)
        ]

    def spelled(self, spell, gap):
        return [
            [
                gap if call is None else spell(*(bases[at] for at in call))
                for call, bases in zip(row, self.bases, strict=True)
            ]
            for row in self.calls
        ]

    def named(self, rows, between):
        return "".join(between.join([name, *row]) + "\n" for name, row in zip(self.samples, rows, strict=True))

    def csv(self, between="/", gap="--"):
        return (
            ",".join(["id", *self.markers])
            + "\n"
            + self.named(self.spelled(lambda *pair: between.join(pair), gap), ",")
        )

    def sizes(self):
        return self.spelled(lambda *pair: ",".join(str(60 + ord(base)) for base in pair), "0,0")

    def two_columns(self):
        return ",".join(["id", *(f"{name}," for name in self.markers)]) + "\n" + self.named(self.sizes(), ",")

    def genalex(self):
        count, loci = len(self.samples), ",".join(f"{name}," for name in self.markers)
        rows = self.named([["north", *row] for row in self.sizes()], ",")
        return f"{len(self.markers)},{count},1,{count}\nA title,,,north\nSample,Pop,{loci}\n{rows}"

    def vcf(self):
        lines = [
            "##fileformat=VCFv4.3",
            "\t".join(["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT", *self.samples]),
        ]
        for at, (name, bases) in enumerate(zip(self.markers, self.bases, strict=True)):
            calls = [
                "./." if row[at] is None else "/|"[depth % 2].join(map(str, row[at]))
                for depth, row in enumerate(self.calls)
            ]
            fields = (f"{call}:{depth}" for depth, call in enumerate(calls))
            lines.append("\t".join(["1", str(at + 1), name, *bases, ".", "PASS", ".", "GT:DP", *fields]))
        return "\n".join(lines) + "\n"

    def hapmap(self, short=False):
        fixed = "rs# alleles chrom pos strand assembly# center protLSID assayLSID panelLSID QCcode"
        calls = self.spelled(
            lambda *pair: IUPAC["".join(sorted(pair))] if short else "".join(pair), "N" if short else "NN"
        )
        rows = [
            [name, "/".join(bases), "1", "5", "+", *["NA"] * 6, *column]
            for name, bases, column in zip(self.markers, self.bases, zip(*calls, strict=True), strict=True)
        ]
        return "".join("\t".join(row) + "\n" for row in [[*fixed.split(), *self.samples], *rows])

    def _plink(self, rows):
        return "".join(f"fam {name} 0 0 1 -9 {' '.join(row)}\n" for name, row in zip(self.samples, rows, strict=True))

    def ped(self):
        return self._plink(self.spelled(lambda *pair: " ".join(pair), "0 0"))

    def raw(self):
        header = " ".join(["FID IID PAT MAT SEX PHENOTYPE", *(f"{name}_A" for name in self.markers)])
        return (
            header
            + "\n"
            + self._plink([["NA" if call is None else str(sum(call)) for call in row] for row in self.calls])
        )

    def records(self):
        rows = self.spelled(lambda *pair: "/".join(pair), None)
        return [
            {"id": name, **dict(zip(self.markers, row, strict=True))}
            for name, row in zip(self.samples, rows, strict=True)
        ]

    def json_lines(self):
        return "".join(json.dumps(record) + "\n" for record in self.records())

    def orange(self):
        header, *rows = self.csv(gap="?").replace(",", "\t").splitlines()
        types, flags = "\t".join(["string", *["d"] * len(self.markers)]), "meta" + "\t" * len(self.markers)
        return "\n".join([header, types, flags, *rows]) + "\n"

    def sequences(self, gap="-"):
        return ["".join(row) for row in self.spelled(lambda *pair: IUPAC["".join(sorted(pair))], gap)]

    def fasta(self):
        pairs = zip(self.samples, self.sequences("N"), strict=True)
        return "".join(f">{name}\n{bases[:8].lower()}\n{bases[8:]}\n" for name, bases in pairs)

    def phylip(self):
        return f" {len(self.samples)} {len(self.markers)}\n" + self.named([[each] for each in self.sequences()], "  ")

    def nexus(self):
        blocks = (
            self.named([[each[part]] for each in self.sequences("?")], " ") for part in (slice(8), slice(8, None))
        )
        sizes = f"NTAX={len(self.samples)} NCHAR={len(self.markers)}"
        matrix = "\n".join(blocks)
        return f"#NEXUS\nBEGIN DATA;\nDIMENSIONS {sizes};\nFORMAT DATATYPE=DNA INTERLEAVE;\nMATRIX\n{matrix};\nEND;\n"

    def genotype_files(self):
        return {
            "A/G": self.csv(),
            "AG": self.csv("", "NN"),
            "A:G": self.csv(":", "NoCall"),
            "two columns": self.two_columns(),
            "GenAlEx": self.genalex(),
            "VCF": self.vcf(),
            "HapMap": self.hapmap(),
            "HapMap, one letter": self.hapmap(short=True),
            "ped": self.ped(),
            "raw": self.raw(),
            "JSON": json.dumps(self.records(), indent=1),
            "JSON Lines": self.json_lines(),
            "Orange": self.orange(),
        }

    def alignment_files(self):
        return {"FASTA": self.fasta(), "PHYLIP": self.phylip(), "NEXUS": self.nexus()}
