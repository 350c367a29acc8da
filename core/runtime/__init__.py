"""How work gets done: the job, messages, kernels and lanes, threads, Dask, the cache and safe writing. No geodesy."""

from typing import TYPE_CHECKING

from .faces import lazy_names

if TYPE_CHECKING:
    from .arrays import Flags, Floats, Integers, as_list, groups
    from .compiled import inlined, kernel
    from .errors import InputError, OrthoGeoidError, OutputError, SuspectInputError, require_choice
    from .fingerprints import file_digest, fingerprint
    from .folders import cache_root, remove_unused
    from .job import (
        Job,
        Progress,
        Span,
        advance,
        alert,
        announce,
        as_job,
        current_job,
        findings,
        findings_apart,
        job_with,
        refuse,
        silent,
        stage,
        warn,
    )
    from .lanes import DOUBLE_WIDTH, Lanes, load_doubles
    from .memory import budget, cells_held_whole
    from .messages import Message, Phrase, Statuses, Translate, counted, in_english, in_words, joined, listed
    from .overlaps import Place, check_apart, share_style
    from .places import check_raster_name, check_room_for, check_writable, new_folder, not_written, style_files
    from .remembering import Arrays, key_of, remembered
    from .scratch import Scratch, locked
    from .sealed import read_sealed, write_sealed
    from .source_names import file_name
    from .staging import Drafts, staged
    from .threads import run_tasks, thread_count
    from .wording import area_text, length_text, length_unit, round_step
    from .workers import Results, Task, Workers, on_cluster
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
