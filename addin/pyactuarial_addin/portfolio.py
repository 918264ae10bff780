"""The name under which programs written for 0.1.0 import `file_valuation`."""

import sys

from pyactuarial_addin.file_valuation import cluster, files, outputs

sys.modules.update({f"{__name__}.cluster": cluster, f"{__name__}.files": files, f"{__name__}.outputs": outputs})
