import { expect, it } from "vitest";
import { keyLines } from "../../src/case/key-lines.js";

const TEXT = `# [not] a = "key
a = """
b = 1
"""
c = [
  [1, 2], # d = 3
  "]",
]
[ walls . "top" ] # comment
u = '#='
[time]
e.f = { g = [1, 2], h = { i = 1.5 }, j = 2 }
k = 1`;

it.each(["\n", "\r\n"])("finds every key, and none in strings or comments, with %j line ends", (end) => {
  expect(Object.fromEntries(keyLines(TEXT.replaceAll("\n", end)))).toEqual({
    a: 2,
    c: 5,
    walls: 9,
    "walls.top": 9,
    "walls.top.u": 10,
    time: 11,
    "time.e": 12,
    "time.e.f": 12,
    "time.e.f.g": 12,
    "time.e.f.h": 12,
    "time.e.f.h.i": 12,
    "time.e.f.j": 12,
    "time.k": 13,
  });
});
