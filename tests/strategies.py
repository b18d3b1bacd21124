"""Hypothesis strategies: valid instances, and the ways people respell them."""

import bz2
import gzip
import lzma
import re

from hypothesis import strategies as st

from tests.helpers import TINY, generated


def instances(least_robots=1):
    made = st.builds(
        generated,
        st.integers(least_robots, 4),
        st.integers(1, 7),
        seed=st.integers(0, 3),
        layout=st.sampled_from(["frames", "random"]),
        reach=st.sampled_from([1.0, 0.6]),
    )
    return made | st.just(TINY)


def _respell_keyword(line, chance):
    key, _, value = line.partition(":")
    key = chance.choice([str, str.lower, str.title])(key).replace("_", chance.choice("_ "))
    if value == " V IV":
        value = chance.choice([value, " VIV", " v iv"])
    colon = chance.choice([": ", ":", " : ", "\t:\t", " "])
    return f"{key}{colon}{value.strip()}"


def _respell_row(line, chance, mark):
    words = line.split()
    for at, word in enumerate(words):
        if word.isalpha():
            words[at] = chance.choice([word, word.lower()])
        elif line.startswith("V") and at in (2, 3):
            # 1,250 could be a thousands separator, so it is not a safe respelling.
            words[at] = word if re.fullmatch(r"[1-9]\d*\.\d{3}", word) else word.replace(".", mark)
        else:
            words[at] = chance.choice([word, word, f"{word}.0", f"00{word}", f"+{word}"])
    return chance.choice([" ", "  ", "\t", " \t", "\xa0"]).join(words)


@st.composite
def respelled(draw, text):
    chance = draw(st.randoms(use_true_random=True))
    share, mark = draw(st.sampled_from([0.05, 0.5, 1])), draw(st.sampled_from(".,"))
    ends = draw(st.sampled_from([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]]))
    lines = text.splitlines()
    lines[:5] = draw(st.permutations(lines[:5]))
    out = draw(st.sampled_from([[], ["Left wing, café"], ["COMMENT: für Sie"], ["# 1 2 3", ""]]))[:]
    for line in lines:
        if chance.random() < share:
            line = (
                _respell_keyword(line, chance) if ":" in line else _respell_row(line, chance, mark)
            )
            line = chance.choice(["", " ", "\t"]) + line + chance.choice(["", " ", "  # 4 é"])
        out += [line, *chance.choices(["", " \t", "# V 1"], k=chance.random() < share / 4)]
    out += draw(st.sampled_from([[], ["EOF"], [""]]))
    joined = "".join(line + chance.choice(ends) for line in out)
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
    data = draw(st.sampled_from([joined, joined.rstrip()])).encode(encoding)
    return draw(st.sampled_from([bytes, bytes, gzip.compress, lzma.compress, bz2.compress]))(data)
