"""Install the pinned packages into a virtual environment, unless they are there, and run compare.py in it."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent


def prepared_python(home: Path) -> Path:
    python = home / "bin" / "python"
    wanted, installed = HERE / "requirements.txt", home / "installed-requirements.txt"
    if not python.exists():
        venv.create(home, with_pip=True)
    if not installed.exists() or installed.read_text() != wanted.read_text():
        print(f"Installing the peers into {home}", file=sys.stderr)
        if subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", wanted], check=False).returncode:
            sys.exit(f"pip could not install {wanted}")
        installed.write_text(wanted.read_text())
    return python


if __name__ == "__main__":
    interpreter = prepared_python(Path(os.environ.get("PEERS_VENV") or HERE.parents[1] / "target" / "peers-venv"))
    os.execv(interpreter, [str(interpreter), str(HERE / "compare.py"), *sys.argv[1:]])
