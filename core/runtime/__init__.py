"""How work gets done: the job, messages, kernels and lanes, threads, Dask, the cache and safe writing. No geodesy."""

from typing import TYPE_CHECKING

from .faces import lazy_names

if TYPE_CHECKING:
    from .arrays import Flags, Floats, Integers, as_list, groups
    from .cache import (
        DAY,
        Arrays,
        Scratch,
        cache_key,
        cached,
        download_folder,
        file_checksum,
        fingerprint,
        locked,
        read_entry,
        require_free_space,
        write_entry,
    )
    from .compiled import inlined, kernel
    from .errors import InputError, OrthoGeoidError, OutputError, SuspectInputError, require_choice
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
    from .machine import POOL_NAME, budget, cells_held_whole, run_tasks, thread_count
    from .messages import (
        Message,
        Phrase,
        Statuses,
        Translate,
        area_text,
        counted,
        in_english,
        in_words,
        joined,
        length_text,
        length_unit,
        listed,
        round_step,
    )
    from .trial import PASSED, REFUSED, TRIAL_PROGRAM, TRYING, UNDECIDED, run_one_kernel
    from .workers import Results, Task, Workers, on_cluster
    from .writing import (
        Drafts,
        Place,
        check_apart,
        check_raster_name,
        check_room_for,
        check_writable,
        new_folder,
        not_written,
        share_style,
        staged,
        style_files,
    )
else:
    __all__, __getattr__ = lazy_names(__name__, __file__)
