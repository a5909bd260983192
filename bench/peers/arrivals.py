"""Counts a log's arrivals by day and half hour with the standard library. The log must be clean."""

import csv
import json
import sys
import time
from collections import Counter
from datetime import datetime

start = time.perf_counter()
counts, work = Counter(), 0.0
with open(json.loads(sys.argv[1])["path"], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    for stamp, duration, _ in rows:
        moment = datetime.fromisoformat(stamp)
        counts[moment.toordinal(), 2 * moment.hour + moment.minute // 30] += 1
        work += float(duration)
arrivals = sum(counts.values())
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "arrivals": arrivals, "meanService": work / arrivals / 60}))
