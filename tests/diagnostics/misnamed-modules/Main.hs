import Parser
import Printer
import Parsre
