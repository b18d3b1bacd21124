# The public API. `lazy_loader` reads this list, and so do type checkers.

from .errors import ArgumentError as ArgumentError
from .errors import BuildError as BuildError
from .errors import InvalidFileError as InvalidFileError
from .errors import MrsbeError as MrsbeError
from .errors import QueryError as QueryError
from .errors import ReadError as ReadError
from .errors import StrandedError as StrandedError
from .errors import WriteError as WriteError
from .findings.finding import Cause as Cause
from .findings.finding import Finding as Finding
from .instance.build import build_instance as build_instance
from .instance.build import write_instance as write_instance
from .instance.instance import Collision as Collision
from .instance.instance import Instance as Instance
from .instance.instance import Subset as Subset
from .instance.instance import read_instance as read_instance
from .instance.stats import PairStatistics as PairStatistics
from .instance.stats import RobotStatistics as RobotStatistics
from .instance.stats import Statistics as Statistics
from .instance.stats import TaskStatistics as TaskStatistics
from .instance.stats import Times as Times
from .instance.stats import statistics as statistics
from .model.moves import Move as Move
from .notes import Note as Note
from .schedule.deadlock import Stuck as Stuck
from .schedule.files import read_schedule as read_schedule
from .schedule.files import write_schedule as write_schedule
from .schedule.verifier import RobotUse as RobotUse
from .schedule.verifier import Verdict as Verdict
from .schedule.verifier import verify as verify
from .schedule.waits import Wait as Wait
from .validation.check_table import Check as Check
from .validation.figures import Summary as Summary
from .validation.report import Report as Report
from .validation.validate import validate as validate

__version__: str
