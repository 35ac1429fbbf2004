"""Run it with: python3 examples/python/test_vectors.py"""

import json
import unittest
from datetime import datetime
from pathlib import Path

from verify_receipt import Refused, verify_receipt

CASES = json.loads(Path(__file__).with_name("vectors.json").read_text("utf-8"))["cases"]


def result_of(case):
    expected = {name: case[name] for name in ("request", "origin", "issuer", "key")}
    at = datetime.fromisoformat(case["at"].replace("Z", "+00:00"))
    try:
        verify_receipt(case["receipt"], at=at, **expected)
    except Refused as refusal:
        return refusal.args[0]
    return "valid"


class Vectors(unittest.TestCase):
    def test_each_case_has_its_result(self):
        self.assertEqual(
            {case["name"]: result_of(case) for case in CASES},
            {case["name"]: case["result"] for case in CASES},
        )


if __name__ == "__main__":
    unittest.main()
