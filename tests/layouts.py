"""Three dates of Rome, laid out as providers deliver them. The names follow public reports."""

import shutil
import zipfile

import numpy as np
from datasets import rome
from files import read, write
from osgeo import gdal

DAYS = ("2018-06-10", "2018-07-05", "2018-07-20")
CODES = ("B01", "B02", "B03", "B04", "B05", "B06", "B07", "B08", "B8A", "B09", "B10", "B11", "B12")
FOUR = ("B02", "B03", "B04", "B08")
SIDE = 96
LAYOUTS = {}


def layout(function):
    LAYOUTS[function.__name__] = function
    return function


def load(day, codes=FOUR):
    return read(rome(day[5:]))[[CODES.index(code) for code in codes], :SIDE, :SIDE]


def put(path, values, names=(), *, column=0, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    transform = (300_000 + 10 * column, 10, 0, 4_600_000, 0, -10)
    return write(path, values, names, transform=transform, epsg=32633, **options)


def put_bands(folder, day, name_file, codes=FOUR, convert=lambda values: values, **options):
    for code, values in zip(codes, load(day, codes)):
        put(folder / name_file(code), convert(values), **options)


def picture(day):
    return (load(day)[2::-1] // 16).clip(1, 255).astype(np.uint8)


def flags(value, dtype=np.uint8):
    return np.full((SIDE, SIDE), value, dtype)


def twin(folder, day):
    put(folder / f"{day}.tif", load(day), FOUR)


@layout
def copernicus_browser(folder, day):
    start = f"{day}-00_00_{day}-23_59_Sentinel-2_L1C"
    put_bands(folder, day, lambda code: f"{start}_{code}_(Raw).tiff", convert=lambda v: v / 1e4)
    put(folder / f"{start}_True_color.tiff", picture(day))


@layout
def bucket(folder, day):
    home = folder.joinpath("33/T/UG", *(str(int(part)) for part in day.split("-")), "0")
    put_bands(home, day, "{}.tif".format)
    put(home / "TCI.tif", picture(day))
    put(home / "SCL.tif", flags(4))
    put(home / "preview.png", picture(day), driver="PNG")


@layout
def resolutions_with_no_metadata(folder, day):
    start = f"T33TUG_{day.replace('-', '')}T100031"
    put_bands(folder / day / "R10m", day, lambda code: f"{start}_{code}_10m.tif")
    put_bands(folder / day / "R20m", day, lambda code: f"{start}_{code}_20m.tif", FOUR[:3])
    put(folder / day / "R20m" / f"{start}_SCL_20m.tif", flags(4))


@layout
def planet_at_two_levels(folder, day):
    start = f"{day.replace('-', '')}_093012_47_2474_3B_AnalyticMS"
    put(folder / f"{start}_SR_clip.tif", load(day))
    put(folder / f"{start}_clip.tif", (0.9 * load(day) + 500).astype(np.uint16))


@layout
def hls(folder, day):
    start = f"HLS.S30.T33TUG.{np.datetime64(day).item():%Y%j}T100031.v2.0"
    put_bands(folder, day, lambda code: f"{start}.{code}.tif", nodata=-9999, scale=1e-4)
    put(folder / f"{start}.Fmask.tif", flags(64))
    put(folder / f"{start}.SAA.tif", flags(15000, np.uint16))


@layout
def force(folder, day):
    start = f"X0059_Y0047/{day.replace('-', '')}_LEVEL2_SEN2A"
    codes = ("B02", "B03", "B04", "B05", "B06", "B07", "B08", "B8A", "B11", "B12")
    put(folder / f"{start}_BOA.tif", load(day, codes).astype(np.int16), nodata=-9999)
    put(folder / f"{start}_QAI.tif", flags(0, np.int16))
    put(folder / f"{start}_DST.tif", flags(900, np.int16))


@layout
def theia(folder, day):
    name = f"SENTINEL2A_{day.replace('-', '')}-100031-456_L2A_T33TUG_C_V2-2"
    for kind in ("FRE", "SRE"):
        start = f"{name}/{name}_{kind}"
        put_bands(folder, day, lambda code, start=start: f"{start}_B{int(code[1:])}.tif")
    put(folder / name / "MASKS" / f"{name}_CLM_R1.tif", flags(0))
    put(folder / name / f"{name}_ATB_R1.tif", np.array([flags(30), flags(20)]))


@layout
def envi_with_no_extension(folder, day):
    path = folder / f"subset_{DAYS.index(day)}"
    put(path, load(day), driver="ENVI")
    with open(f"{path}.hdr", "a") as header:
        header.write("wavelength = {\n 0.492, 0.560,\n 0.665, 0.833}\n")
        header.write(f"acquisition time = {day}T10:00:31Z\n")


@layout
def earth_engine_in_pieces(folder, day):
    for column in (0, SIDE // 2):
        path = folder / f"S2_{day}-0000000000-{column:010}.tif"
        put(path, load(day)[..., column : column + SIDE // 2], FOUR, column=column)


@layout
def earth_engine_zips(folder, day):
    name = f"{day.replace('-', '')}T100031_{day.replace('-', '')}T100543_T33TUG"
    put_bands(folder / "loose", day, lambda code: f"{name}.{code}.tif")
    with zipfile.ZipFile(folder / f"download ({DAYS.index(day)}).zip", "w") as archive:
        for path in (folder / "loose").iterdir():
            archive.write(path, path.name)
    shutil.rmtree(folder / "loose")


@layout
def names_in_metadata(folder, day):
    tags = {"long_name": str(FOUR), "SENSING_TIME": f"{day}T10:00:31"}
    put(folder / f"scene{DAYS.index(day)}.tif", load(day), metadata=tags)


@layout
def acolite(folder, day):
    start = f"S2A_MSI_{day.replace('-', '_')}_10_00_31_T33TUG_L2R_rhos"
    centres = dict(zip(FOUR, (492, 560, 665, 833)))
    put_bands(folder, day, lambda code: f"{start}_{centres[code]}.tif", convert=lambda v: v / 1e4)


@layout
def landsat_with_no_metadata(folder, day):
    start = f"LC08_L2SP_191031_{day.replace('-', '')}_20200831_02_T1"
    numbers = dict(zip((*FOUR, "B11"), range(2, 7)))

    def to_counts(values):
        return ((values / 1e4 + 0.2) / 2.75e-5).round().astype(np.uint16)

    put_bands(folder, day, lambda code: f"{start}_SR_B{numbers[code]}.TIF", numbers, to_counts)
    put(folder / f"{start}_QA_PIXEL.TIF", flags(21824, np.uint16))


@layout
def snap_with_masks(folder, day):
    name = f"subset_{DAYS.index(day)}_of_product"
    home = folder / f"{name}.data"
    for code, values in zip(CODES, load(day, CODES)):
        short = code.replace("B0", "B")
        put(home / f"{short}.img", values, driver="ENVI", scale=1e-4)
        put(home / f"view_zenith_{short}.img", flags(5, np.float32), driver="ENVI")
    put(home / "tie_point_grids/msl.img", flags(1, np.float32), driver="ENVI")
    time = f"{np.datetime64(day).item():%d-%b-%Y} 10:00:31".upper()
    tag = "PRODUCT_SCENE_RASTER_START_TIME"
    (folder / f"{name}.dim").write_text(f"<Dimap_Document><{tag}>{time}</{tag}></Dimap_Document>")


@layout
def superdove(folder, day):
    codes = ("B01", "B02", "B03", "B03", "B04", "B04", "B05", "B08")
    start = f"PSScene/{day.replace('-', '')}_093012_47_2474_3B"
    put(folder / f"{start}_AnalyticMS_SR_8b_harmonized.tif", load(day, codes), nodata=0)


@layout
def a_used_folder(folder, day):
    twin(folder, day)
    shutil.copy(folder / f"{day}.tif", folder / f"{day} (1).tif")
    put(folder / f"{day}_ndvi.tif", flags(0.5, np.float32))
    put(folder / "dem.tif", flags(100, np.int16))
    (folder / "2018-08-01.tif").write_bytes(b"II*\0 and then the download stopped")
    gdal.Translate(str(folder / f"{day}.jpg"), put(folder / f"{day}_rgb.tif", picture(day)))
