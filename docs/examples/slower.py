"""Makes every task take a quarter longer. Usage: python slower.py INSTANCE OUT"""

import sys

from mrsbe_cli import read_instance, write_instance

cell = read_instance(sys.argv[1])
times = cell.node_table()["time"].copy()
times[cell.task_labels] = times[cell.task_labels] * 5 // 4
write_instance(cell.replace(times=times), sys.argv[2])
