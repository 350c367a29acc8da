"""The inputs of the algorithms. Each declares a group of parameters, and reads it into arguments of ``compute``.

The docstring of each says which arguments it gives. A single parameter gives that of its own name in lower case.

    parameters    Input itself; Number, WholeNumber, Switch, Choice, Text, File and Crs
    layers        PointsInput, PolygonsInput, and their fields
    tables        TableInput, which also takes text files and spreadsheets
    rasters       RasterInput, DemInput, GridInput, and the GridLayout of an output
    heights       HeightField, height systems, and GeoidInput
    ground        GroundInput: the DEMs and the density model; rock units and ErrorsInput
    gravity       StationsInput, ObservedGravity, grids of anomalies, and the methods of the geoid
    models        ModelInput, BuiltinModel and the functionals
    downloads     AreaInput and MirrorInput
    field_names   Which field of a table is likely to hold what
    sources       A layer's files, name, credits, metadata and CRS
"""

from .downloads import AreaInput, MirrorInput, country
from .field_names import FieldSample, Role, named_system, says, usual_fields
from .gravity import (
    AnomaliesInput,
    GravityDataInput,
    KernelInput,
    ObservedGravity,
    PointGravityInput,
    SolverInput,
    StationsInput,
    atmosphere_switch,
    chain_options,
    geoid_layout,
    gravity_sigma,
    gridding_choice,
    kernel_choice,
    read_stations,
    station_roles,
    station_sigma_field,
)
from .ground import (
    BODY_FIELD_PARAMETERS,
    MOVED_PARAMETERS,
    DisturbanceInput,
    ErrorsInput,
    GroundInput,
    RockTableInput,
    RockUnitsInput,
    bodies,
    body_roles,
    density_field,
    integration_step,
    require_densities,
    rock_field,
    rock_units,
    standard_body_fields,
    surface_options,
    unit_fields,
    unit_roles,
)
from .heights import (
    GeoidInput,
    GeoidKind,
    GeoidSource,
    HeightField,
    SystemChoice,
    UndulationsInput,
    check_system,
    contradicts,
    difference_sigma_field,
    ellipsoidal_field,
    geoid_grid,
    geoid_model,
    geoid_systems,
    system_labels,
    z_heights,
)
from .layers import (
    Features,
    Field,
    LayerInput,
    NumberField,
    PointsInput,
    PolygonsInput,
    Rows,
    StrictNumberField,
    TextField,
    as_text,
    flat_outline,
    named,
    plain,
    position,
)
from .models import (
    BuiltinModel,
    FunctionalsInput,
    ModelInput,
    model_options,
    model_tags,
    terrain_switch,
    topography_choice,
)
from .parameters import (
    Arguments,
    Auxiliary,
    Choice,
    Crs,
    Deferred,
    File,
    Input,
    Number,
    NumberList,
    Parameter,
    Scheduler,
    Switch,
    Text,
    WholeNumber,
    check_numbers,
    encoding_input,
    loaded,
    unit_choice,
)
from .rasters import DemInput, GridInput, GridLayout, GridsInput, RasterInput, RasterSource, layer_raster
from .sources import (
    crs_text,
    geographic_crs,
    imported_from,
    input_credits,
    layer_label,
    named_inputs,
    opened,
    place_of,
    quiet_gdal,
    record_units,
    source_name,
    vector_layer,
    vertical_feet,
    vertical_system,
    with_their_parts,
)
from .tables import TableInput, table_source
