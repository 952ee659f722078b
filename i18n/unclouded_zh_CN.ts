<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_CN">
  <context>
    <name>Unclouded</name>
    <message>
      <location filename="../plugin.py" />
      <source>Unclouded…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin.py" />
      <source>Unclouded: find and remove clouds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Cloud shadow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Snow or ice</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Class to score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The scores compare this class with all the others taken together.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Pt</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Detected area over reference area. It can pass 100%.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Pa</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The share of the reference's pixels that were found.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Precision</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The share of detections that are right.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>F1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The harmonic mean of Pa and precision.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Balanced accuracy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The mean of the hit rates on the class and on the rest. 50% is chance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>Overall accuracy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/accuracy.py" />
      <source>The share of all pixels that are right.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/cloud_tests.py" />
      <source>White haze that is not snow or sand</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/cloud_tests.py" />
      <source>Brighter than water at 1.6 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/cloud_tests.py" />
      <source>High cloud at 1.38 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/cloud_tests.py" />
      <source>Ice cloud that looks like snow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/cloud_tests.py" />
      <source>Droplets over water or snow at 3.7 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/clouds.py" />
      <source>Automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/clouds.py" />
      <source>Sensitivity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/clouds.py" />
      <source>Raise it to catch thinner cloud, or lower it if bright ground is flagged. A pixel is cloud where its score is above 1 − sensitivity.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/clouds.py" />
      <source>Find shadows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/clouds.py" />
      <source>Match the clouds to their shadows. Without this it is about twice as fast.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Replace</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Which classes of the mask are filled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Interpolate what no reference shows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Otherwise those pixels become no data. Interpolated ground has no detail.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Find cloud in the references</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/fill.py" />
      <source>Switch this off to take a reference that has no mask as wholly clear.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/geolocation.py" />
      <source>The file's latitudes and longitudes are missing or corrupt: give the granule's MOD03 or MYD03 file as the geolocation, or download it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Fixed ranges</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Percentile of this image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>None (0 to 1)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Hue in degrees, limit included: 60 is yellow, 240 blue and 300 magenta.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Cloud must be brighter than this in its brightest channel, from 0 to 1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>The reflectance that the fixed stretch turns into 255.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Hue and value (HSV)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Stretch</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>How reflectance becomes 8-bit colour. Fixed ranges treat all scenes alike. A percentile stretch invents cloud in a clear scene and loses it in an overcast one. 8-bit images are never stretched.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Low cloud: hue from</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Low cloud: hue to</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Low cloud: value above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>High cloud: hue from</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>High cloud: hue to</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>High cloud: value above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Red range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>1.6 µm range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Cirrus range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>Percent clipped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/hsv.py" />
      <source>The share of pixels that the percentile stretch clips at each end of a band.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/lazy.py" />
      <source>Most methods need SciPy, which is missing: install python3-scipy on Linux or in the OSGeo4W setup on Windows, or run 'pip install scipy' with QGIS's own Python on macOS, then restart QGIS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Clear</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Cloud and shadow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Cloud only</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Shadow only</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Zero</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>No data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Classes to blank</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Which classes of the mask are blanked in the masked image.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Blank them with</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/masks.py" />
      <source>Zero shows as black, as in Xie et al. (2018). No data is transparent, and stays out of statistics.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>A limit on red reflectance (MODIS band 1).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>A limit on cirrus-band reflectance at 1.38 µm (MODIS band 26).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>A limit on Cd = (red − 1.6 µm) / (red + 1.6 µm), from MODIS bands 1 and 6.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>A limit on coastal-band reflectance at 0.41 µm (MODIS band 8).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Multi-band thresholds (T1-T10)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T1: red above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T2: cirrus above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T3: cirrus above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T4: red below</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T5: cirrus below</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T6: red above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T7: Cd above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T8: Cd below</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T9: coastal above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>T10: red above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Test 1: thick cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Cloud where red is above T1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Test 2: high cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Cloud where cirrus is above T2.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Test 3a: cirrus</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Cloud where cirrus is above T3 and red is below T4.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Test 3b: low cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Cloud where cirrus is below T5 and red is above T6.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Test 4: thin low cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Cloud where Cd is between T7 and T8, coastal is above T9 and red above T10.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Keep snow and ice out of the cloud class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>The published tests call all snow and sea ice cloud. With this on, a pixel that is bright in red but dark at 1.6 µm becomes snow or ice.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Snow: Cd above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Snow: 1.6 µm below</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Snow absorbs at 1.6 µm (MODIS band 6) more than cloud does.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Snow: red above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/multiband.py" />
      <source>Unified</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Pixels within this distance join the class. It covers soft edges.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Pixels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Metres</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Median filter size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>The odd width, in pixels, of the filter that smooths outlines. 1 is off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Drop specks smaller than</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Cloud and shadow patches of fewer pixels become clear. 0 is off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Fill holes smaller than</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Gaps of fewer pixels inside cloud or shadow are closed. 0 is off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Grow cloud by</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Grow shadow by</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Unit of growth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/refine.py" />
      <source>Metres need a mask that has a CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/restore.py" />
      <source>Which classes of the mask are taken from the reference.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/restore.py" />
      <source>α (blank: computed)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/restore.py" />
      <source>The reference is multiplied by α. Left blank, it is computed for each band as the image's mean over the reference's mean, on clear pixels. 1 copies the reference.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>one of: {options}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>true or false</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>a number from {low:g} to {high:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>a whole number</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>“{label}” cannot be {value}: set it to {wanted}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/settings.py" />
      <source>“{low}” ({low_value:g}) is above “{high}” ({high_value:g}): lower the first or raise the second.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/shadows.py" />
      <source>Sun azimuth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/shadows.py" />
      <source>Degrees clockwise from north. Left blank, it is the file's, or the direction is estimated from the image.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/shadows.py" />
      <source>Sun elevation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/shadows.py" />
      <source>Degrees above the horizon. Left blank, it is the file's.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>A median filter of {size} pixels has no centre: use an odd size such as 3 or 5.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Cloud and shadow by grey level</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Cloud above</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Brighter pixels are cloud. Grey level is reflectance, or DN / 255 for 8-bit data. Read it off the band's histogram.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Shadow at or below</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Pixels this dark or darker are shadow. Water usually is too.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>The odd width, in pixels, of the filter that cleans the shadows. 1 is off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>Filter the cloud too</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>The paper filters only the shadows. This also drops single cloud pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../core/threshold.py" />
      <source>The thresholds cannot be used: give 1 to 254 numbers, such as 0.15, 0.72.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/align.py" />
      <source>“{name}” is {width} × {height} pixels, the image is {wanted_width} × {wanted_height}, and one has no georeferencing to line them up by: georeference both, or use files of one size.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/align.py" />
      <source>“{name}” does not overlap the image: choose a layer of the same place, and check the CRS of both.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/containers.py" />
      <source>“{name}” is not a plain raster: if it is a satellite product, run “Import satellite product” on it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/crs.py" />
      <source>The CRS “{crs}” is not known: choose one such as EPSG:32651.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/crs.py" />
      <source>No conversion is known between the two CRSs: check the CRS of each layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{path}” does not exist: check the path, or put the file back.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{name}” is damaged, incomplete or not a raster ({reason}): download or export it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/mask_file.py" />
      <source>has {count} bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/mask_file.py" />
      <source>holds the value {value:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/mask_file.py" />
      <source>“{name}” {cause}, so it is not a mask: use one band of 0 clear, 1 cloud, 2 shadow, 3 snow and 255 no data, or run “Decode quality band” on a provider's mask.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/pairing.py" />
      <source>“{name}” has no band to match the image's {bands}: use a reference with the same bands, or give the bands of both the same names.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/pairing.py" />
      <source>Bands of the image ← bands of {name}: {pairs}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/polygons.py" />
      <source>“{name}” cannot be read as polygons: choose a polygon layer, and a field that it has.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/polygons.py" />
      <source>The layer holds no polygons: draw some, or choose another.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/polygons.py" />
      <source>A polygon has the class “{value}”: use clear, cloud, shadow or snow, or 0, 1, 2 or 3.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/polygons.py" />
      <source>The polygons do not overlap the image: check their place and the CRS of both.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/bundle.py" />
      <source>“{path}” cannot be read ({reason}): check the path, or put the file back.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/bundle.py" />
      <source>“{name}” is a damaged or incomplete archive ({reason}): download it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/bundle.py" />
      <source>“{name}” holds more than the limit of {size:g} GB or {count:,} files, which no single scene does: unpack it yourself and choose one product.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/gridded.py" />
      <source>Decoding {scheme}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/gridded.py" />
      <source>No band file of “{name}” was found: put the band files beside the metadata, under the names that they were downloaded with.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/gridded.py" />
      <source>These bands are missing and left out: {codes}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/hdf.py" />
      <source>“{name}” is an HDF4 file, and this QGIS has no HDF4 driver, as is usual on macOS: use a QGIS whose GDAL has it, or import the file on Windows or Linux and copy the GeoTIFF that results.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/hdf.py" />
      <source>GDAL cannot place “{name}” while its path has a double quote: rename it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/landsat.py" />
      <source>“{name}” is not of Landsat 4-9's TM, ETM+ or OLI: choose a scene from those.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/landsat.py" />
      <source>a {sensor} scene</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/landsat.py" />
      <source>has no usable {key}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/lone_quality.py" />
      <source>a {scheme} quality band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/metadata.py" />
      <source>is cut short or garbled</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/metadata.py" />
      <source>The metadata file “{name}” {cause}: download it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_grids.py" />
      <source>a MODIS surface reflectance tile</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_grids.py" />
      <source>a reprojected MODIS Level-1B band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_grids.py" />
      <source>“{name}” holds no band that is used here: order MODIS bands 1-8, 20, 26 and 31.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_grids.py" />
      <source>“{name}” has lost its calibration: download it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_grids.py" />
      <source>“{name}” has no time or place to find the sun from: switch sun correction off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>a {product} file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>“{name}” is {kind} in which no pixel is determined: use the granule's MOD35 file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>a MODIS Level-1B granule</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>The sun is too low in {share:.1%} of the granule, which becomes no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>Band {code}: repaired dead detectors in {share:.1%} of it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/modis_swath.py" />
      <source>The {part} of “{name}” is not as in a Level-1B file: download the granule again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/product.py" />
      <source>“{name}” is {kind}, which holds no imagery: run “Decode quality band” on it, or import the product that has the scene's bands.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/product.py" />
      <source>“{name}” was taken at night, so it has no reflectance: choose a daytime scene.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/product.py" />
      <source>“{name}” is {kind} with no quality band that can be decoded: use a MOD35, MOD09, Landsat Collection or Sentinel-2 L2A product, or run “Detect clouds automatically”.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/recognise.py" />
      <source>“{name}” holds several scenes: choose the metadata file of one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/recognise.py" />
      <source>“{name}” holds no Landsat MTL or Sentinel-2 MTD_MSIL file: choose a whole product as it was downloaded.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/recognise.py" />
      <source>“{name}” is not a MODIS, Landsat or Sentinel-2 product, or is damaged: choose one as it was downloaded.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/recognise.py" />
      <source>“{name}” is a plain raster, with no product metadata and no band named as a quality band: put it back beside its MTL or MTD file or, if it holds reflectance already, give it straight to a detector.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/recognise.py" />
      <source>“{name}” is a {kind} file, which holds no 1 km imagery or cloud mask: choose a MOD021KM, MOD09GA or MOD35 file, or Aqua's MYD equivalent.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/sentinel2.py" />
      <source>“{name}” holds several tiles: download the one that you need as its own product.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/swath.py" />
      <source>“{name}” is not made of whole scans of ten rows: download the whole granule.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/swath.py" />
      <source>“{name}” is not the 1 km geolocation of this granule: choose the MOD03 or MYD03 file of the same date and time, or leave it blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/swath.py" />
      <source>“{name}” has no usable {array} array: give the granule's MOD03 or MYD03 file as the geolocation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/swath.py" />
      <source>{count} scans had no good position and were placed between their neighbours.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/swath.py" />
      <source>An image in sensor rows and columns cannot be clipped: switch that option off, or leave the extent and polygons blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>The image has no place on the map: leave the CRS, resolution and area blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>The grid would be {width} × {height} pixels, past the limit of {limit:,}: choose a coarser resolution or a smaller area.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>The resolution must be above 0: give a pixel size, or leave it blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>The resolution is taken as metres, since the CRS is in degrees.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>The extent or polygons do not overlap the scene: check their place and CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/products/target_grid.py" />
      <source>That CRS would tear or greatly stretch this scene, as happens near a pole or the date line: leave the CRS blank, or give a small extent.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/raster.py" />
      <source>“{name}” holds complex numbers: choose an optical image.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>“{role}” is not a band role: use one of {roles}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>“{name}” has no band {number}: choose one from 1 to {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>The band names of “{name}” fit {sensors} alike, so its “{role}” band is not known: choose that band yourself.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>“{name}” has no “{role}” band, as Level-2 products and Landsat 4-7 never do: use “Detect clouds automatically”, which needs none, or choose the band yourself.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>No band of “{name}” is named as “{role}”: choose that band, or a layer for it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>The “{role}” band holds no temperatures, so it is not used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/scene.py" />
      <source>{role}: band {number} of {name}; {units} (scale {scale:g}, offset {offset:g})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Coastal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Blue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Green</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Red</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Red edge 1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Red edge 2</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Red edge 3</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Near infrared</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Narrow near infrared</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Water vapour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>SWIR 1.2 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Cirrus 1.38 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>SWIR 1.6 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>SWIR 2.2 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Thermal 3.7 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Thermal 11 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/sensors.py" />
      <source>Thermal 12 µm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/staging.py" />
      <source>“{path}” cannot be written ({reason}): free some disk space, close any program that has it open, or choose a folder that you may write to.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/staging.py" />
      <source>Two outputs are both named “{path}”: give each its own name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/staging.py" />
      <source>The output “{path}” is also an input: choose another name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>The scale must be above 0: use a value such as 0.0001, or leave it blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>as set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>has a scale that is not positive</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>from the file's scale and offset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>8-bit grey levels, taken as DN / 255</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>reflectance from 0 to 1</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>reflectance × 10000</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>has values up to {top:g}, of no known unit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>looks like raw sensor counts, not reflectance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>“{name}” may hold the offset of 1000 that Sentinel-2 has had since 2022: set the scale to 0.0001 and the offset to -0.1, or to 0 if it has none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>“{name}” {cause}: import the product with its metadata file, or set the scale and offset that give reflectance from 0 to 1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>kelvin</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>degrees Celsius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/units.py" />
      <source>kelvin × {factor}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/writer.py" />
      <source>A “.{extension}” file cannot hold the result unchanged: end the name in .tif.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../rasters/writer.py" />
      <source>The {format} format cannot hold {type} values: end the name in .tif.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>No pixel has data in both the mask and the reference: choose two of one scene.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>{target}: “{mask}” against “{reference}”, on {pixels:,} pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>The scene is synthetic, so these figures say nothing about real imagery.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>undefined</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Mask accuracy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Measure</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Value</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Meaning</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Pt and Pa do not count false alarms. Read them beside precision.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Confusion matrix, in pixels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/accuracy.py" />
      <source>Reference ↓, mask →</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive.py" />
      <source>The results would land among the scenes: choose another folder.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive.py" />
      <source>“{path}” holds no products or rasters: choose another folder.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive.py" />
      <source>{total} scenes, of which {count} are new or changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive.py" />
      <source>{scene}: {cloud:.1f}% cloud.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_scene.py" />
      <source>The work on it broke off ({reason}): run again to retry.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_scene.py" />
      <source>The image has no CRS to place the region by: georeference it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_scene.py" />
      <source>Every pixel is no data: check the bands and their no-data value.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>The clearest come first. Cloud is yellow, shadow purple and snow blue.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>cloud {cloud:.1f}%, shadow {shadow:.1f}%, snow {snow:.1f}%</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>Not processed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>Scene</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>Reason</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/archive_summary.py" />
      <source>Scenes by cloud cover</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>8-bit numbers, scaled to rough reflectance by the darkest ground</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>The image is 8-bit with no calibration, so its reflectance is a guess.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Test skipped, with no {roles} band: {title}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Test: {title}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Limits for this scene: haze {haze:.3f}, cirrus {cirrus:.3f}, water {water_swir:.3f}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Clear land is at {kelvin:.0f} K.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>With no 1.6 µm band, snow cannot be told from cloud.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>margin {value:+.1f}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Its neighbours decided</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>The spectrum of snow or ice</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/automatic.py" />
      <source>Dark where a cloud can shade it</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/calibrate.py" />
      <source>Balanced accuracy on ground left out of the fit: {before:.1%} before, {after:.1%} after.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/calibrate.py" />
      <source>Fitting did no better on unseen ground, so the thresholds are unchanged.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/calibrate.py" />
      <source>Calibration needs examples of both cloud and clear ground: mark more of each, or check the polygons' class field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/detection.py" />
      <source>Cloud {cloud:.2f}%, shadow {shadow:.2f}%, snow or ice {snow:.2f}% of {pixels:,} pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>{source}: {count:,} pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>{count:,} pixels are no data, as no reference shows them: add another date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>There is too little clear ground to estimate the fill's error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>Expected error (RMSE), from hiding clear ground: {overall:.3g}. By band: {bands}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>The image itself</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill.py" />
      <source>Interpolated</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_learning.py" />
      <source>“{name}” shows no clear ground here, so it is not used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_learning.py" />
      <source>There is too little clear ground to learn from, and “{name}” lacks some of the image's bands to copy: use a larger area, or a reference with the same bands.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_learning.py" />
      <source>Too little clear ground to learn from ({count} pixels): “{name}” is scaled by α.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_learning.py" />
      <source>Too little clear ground to learn from ({count} pixels): “{name}” is copied.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_sources.py" />
      <source>Give from 1 to {most} reference images of other dates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_sources.py" />
      <source>There are {masks} reference masks for {images} references: give one for each, in the same order, or none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_sources.py" />
      <source>“{name}” is taken as wholly clear, since it cannot be searched for cloud. {reason}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/fill_sources.py" />
      <source>Cloud and shadow in “{name}” are found and left out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/hsv.py" />
      <source>{role} is 8-bit, so it is not stretched.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/hsv.py" />
      <source>{role} is stretched from {low:.4g} to {high:.4g}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/hsv.py" />
      <source>hue {0:g} to {1:g}, value above {2:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/hsv.py" />
      <source>Low cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/hsv.py" />
      <source>High cloud</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>Bands: {names}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>“{name}” is {kind}. Grid: {width} × {height} pixels, {crs}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>not on a map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>“{name}” has no data in that area, because it is outside the scene or in the dark: choose another area or scene.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/inspection.py" />
      <source>Hue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>Test {name} is skipped: there is no {roles} band.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>No test can run: switch on one for which the image has the bands.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>fails {rule} {limit:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>Test {name} flags {flagged:.2%} of the pixels, and {alone:.2%} that no other does.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>No test</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/multiband.py" />
      <source>Test {names}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It is for “{method}”: use it with that method.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>{reason}: check the path.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>The preset “{name}” cannot be used. {reason}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It is not valid JSON ({reason}): mend it, or save it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It was not saved by Unclouded: choose a preset file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It is from a later version: update the plugin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>Its version, method or settings are wrong: save it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It has an unknown setting “{name}”: correct or remove it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/presets.py" />
      <source>It has “{name}” twice: remove one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/refine.py" />
      <source>The mask has no CRS to measure metres in: give the growth in pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/refine.py" />
      <source>The growth is past the limit of {limit} pixels: lower it, or check its unit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/restore.py" />
      <source>No pixel is clear in the image and valid in the reference, so α cannot be computed: set α yourself, or check the mask.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/restore.py" />
      <source>α is 1 for bands whose clear pixels have no positive mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/restore.py" />
      <source>α by band: {values}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/restore.py" />
      <source>Replaced {count:,} pixels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/restore.py" />
      <source>{count:,} pixels are no data, as the reference has none there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/sample.py" />
      <source>This scene is synthetic. It is for trying things out, not for measuring accuracy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/segment.py" />
      <source>Grey level is band {band} × {scale:g} + {offset:g}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/segment.py" />
      <source>All pixels fall in one class: give the thresholds as grey levels, from 0 to 1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/shadows.py" />
      <source>No cloud could be matched to dark ground, so there are no shadows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/shadows.py" />
      <source>Shadows lie about {across:.0f} columns and {down:.0f} rows from their clouds.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/shadows.py" />
      <source>The sun's place is not known, so that was estimated from the image.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/threshold.py" />
      <source>Brighter than {limit:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../jobs/threshold.py" />
      <source>No brighter than {limit:g}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels rightly found</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>False alarms</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels missed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels rightly left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Assess mask accuracy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Compares a mask with a reference where both have data. The measures are fractions, and are blank where they would divide by zero.
Pt and Pa are those of Xie, Ma and Liu (2018). They do not count false alarms, so read them beside precision and balanced accuracy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Reference mask or polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>A mask that you trust, or polygons around all the cloud.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Class field of the polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>A field that holds clear, cloud, shadow or snow, or 0 to 3. If some polygons are clear, only pixels inside polygons are scored.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Report</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>The measures and the confusion matrix, as a web page.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Apply mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Sets an image's cloud and shadow to zero or to no data. The mask may have another grid. Where the mask has no data, the result has none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>The image to blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Masked image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>The image with its cloud blanked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>masked</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/arguments.py" />
      <source>“{label}” ({name}) is blank: give it a value.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/arguments.py" />
      <source>“{label}” ({name}) cannot be {value}: set it to a number from {low:g} to {high:g}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/arguments.py" />
      <source>“{value}” cannot be loaded as “{label}” ({name}): check the path and the kind of layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/arguments.py" />
      <source>“{label}” ({name}) cannot be {value}: choose one of the values that it offers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/arguments.py" />
      <source>“{text}” is not a list of numbers: write it like 0.15, 0.72.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>1. Prepare</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>2. Detect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>3. Work with masks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>4. Restore</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>5. Whole workflows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>cloud,shadow,mask,satellite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/base.py" />
      <source>The computer ran out of memory: close other programs and try again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Calibrate thresholds T1-T10</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Finds T1-T10 for the multi-band method from a reference mask, or from a few polygons over cloud and clear ground.
The scores are balanced accuracy on ground that was left out of the fit. Use the results with the same snow option, which the preset file holds too.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Reference mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>A mask that you trust. Give this or sample polygons.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Sample polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Polygons over cloud and over clear ground. If none is clear, all outside them is.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>It holds cloud or clear, or 1 or 0. Left blank, it is found from its values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Preset file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>The thresholds, for the dialog or the multi-band algorithm.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Balanced accuracy before</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Balanced accuracy after</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Give either a reference mask or sample polygons.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>Decode quality band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>Turns a provider's own cloud mask into an Unclouded mask: MODIS MOD35 and state_1km, Landsat QA_PIXEL and BQA, or Sentinel-2 SCL.
With the same settings it has the grid that “Import satellite product” gives the scene.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>provider's mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Detect clouds automatically</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Finds cloud, cloud shadow, and snow or ice, with limits that adapt to the scene.
It needs blue, red and near infrared. A 1.6 µm band tells snow from cloud, and cirrus and thermal bands are used if they are there. The log says which tests ran.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>From 0 for surely clear to 1 for sure cloud. It is not a probability.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Cloud score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>cloud mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>cloud score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Fill from other dates (seamless)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Predicts the ground under cloud and shadow. It learns from the clear pixels how each reference relates to the image, and blends the result in so that no edge shows.
Clear pixels, the data type and the band names do not change. The filled pixels are estimates, and the log gives their expected error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Cloudy image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>The image to restore.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>One for each reference, in the same order. Left blank, their cloud is detected.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Masks of the references</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>filled</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>sources</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Other dates of the same place. They may have cloud, and another sensor, grid or CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Reference images</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Restored image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>The image with its holes filled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>0 is the image itself, 1, 2, … the main reference used, and 254 interpolation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Source of each pixel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Expected error (RMSE)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/fill_form.py" />
      <source>Pixels left as no data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>A mask of 0 clear, 1 cloud, 2 shadow, 3 snow and 255 no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>The image to examine. Its bands are found by their names unless you choose them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>{role} band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>A band of the image. Left blank, it is found from the band names.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>{role} from another layer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>A separate raster for this band. It may have another resolution or CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Reflectance = stored value × scale + offset. Left blank, it is taken from the file or recognised from the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Scale</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Offset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Cloud mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>0 clear, 1 cloud, 2 shadow, 3 snow or ice, 255 no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Cloud, in percent of the pixels with data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Shadow, in percent of the pixels with data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/form.py" />
      <source>Snow or ice, in percent of the pixels with data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>Detect clouds by hue and value (HSV)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>The method of Li and Li (2011). Red, 1.6 µm and cirrus bands make a false-colour picture in which low cloud is yellow and high cloud is purple. Bright pixels of those hues are cloud.
An 8-bit picture with three unnamed bands is taken as that composite.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>The 8-bit picture that the hues are taken from.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>False-colour composite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>HSV mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>composite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Import satellite product</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Turns a MODIS, Landsat or Sentinel-2 product, as downloaded, into one raster of reflectance and brightness temperature with named bands.
A MODIS Level-1B swath is calibrated, repaired where detectors are dead, and put on a map with the bow-tie removed. Pixels where the sun is under 5° high become no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Divide MODIS Level-1B and Landsat Level-1 reflectance by the cosine of the solar zenith, so that one threshold suits all seasons. Other products come divided.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Correct for the sun's height</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Imported image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Reflectance from 0 to 1, and kelvin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/layers.py" />
      <source>“{name}” is a web map or virtual layer, which has no measured values to read: download the satellite image itself, or save the layer as a GeoTIFF.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/layers.py" />
      <source>The polygons have no field “{field}”: choose one of {fields}, or leave it blank.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/manual.py" />
      <source>Name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/manual.py" />
      <source>Parameter</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/manual.py" />
      <source>Default</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/manual.py" />
      <source>Manual</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/models.py" />
      <source>MODIS Level-1B to cloud-free image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/models.py" />
      <source>The workflow of Xie, Ma and Liu (2018): calibrate, repair, grid and clip a granule, find its cloud by T1-T10, and set the cloud to 0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/models.py" />
      <source>Detect by grey level, then restore</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/models.py" />
      <source>The workflow of Tian et al. (2007): find cloud and shadow in the near-infrared band, and replace them with α times a clear image of another date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Detect clouds by multi-band thresholds (T1-T10)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>The method of Xie, Ma and Liu (2018). A pixel is cloud if any of five tests holds.
At the published values only T2 and T6 change the mask, and snow and sea ice count as cloud unless you keep them out. The log gives each test's share. Without a coastal band, test 4 is skipped.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Published preset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>A row of the paper's table. A value that you change below takes precedence.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Settings from the dialog or calibration. Values changed here take precedence.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>For each pixel, the tests that hold: 1, 2, 3a, 3b and 4 add 1, 2, 4, 8 and 16.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Tests that fired</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>multi-band mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>tests</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Process a folder of scenes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Writes a mask for every product or raster in a folder and its subfolders, a table of their cloud cover, and a page of thumbnails with the clearest first.
A bad file gets a row with its reason. A second run into the same folder does only what is new or changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Folder of scenes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Products as downloaded, or rasters with named bands.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Method</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>It runs with its defaults. A preset file takes its place.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>A method and its settings, saved from the dialog or by calibration.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Region</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Cover is measured inside these polygons, and products are cut to their extent.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Also write the image with its cloud set to 0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Write masked images</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>The pixel size that products are imported at. Left blank, the sensor's own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Resolution</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Folder of results</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Where the files go.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Left blank, it is summary.csv in the folder of results.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Scenes that were new or changed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Scenes that could not be processed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Product</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>The product as downloaded: its archive, its metadata file, or any of its band files.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>MODIS geolocation file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>The granule's MOD03 or MYD03 file. Without it, the granule's own 5 km points are used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>CRS</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Left blank, the product's own. A swath gets its UTM zone, or a polar CRS beyond 65°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>The pixel size in the units of the CRS. Left blank, the sensor's own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Extent</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Only the part of the scene inside this rectangle is written.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Clip to polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Pixels outside these polygons become no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Write a MODIS swath as the sensor saw it, with no place on the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/product_form.py" />
      <source>Keep sensor rows and columns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>Refine mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>Smooths cloud and shadow with a median filter, drops specks, fills holes, and grows them by a distance, in that order. No data stays no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>refined</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>Remove clouds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>The whole job in one step. It finds cloud and shadow on every date, grows them over their soft edges, and fills them from the other dates with no seam.
Give it a cloudy image and at least one other date. Nothing else needs setting.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>cloud-free</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>Restore from another date (α)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>The method of Tian et al. (2007). Cloud and shadow are replaced with a clear image of another date, multiplied by α.
Clear pixels, the data type and the band names do not change. Where the reference has no data, the result has none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>A clear image of the same place. It may have another grid, CRS or band order.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>Reference image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>α, averaged over the bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>α of each band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>restored</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic clear date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic cloudy date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic true mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Create sample scene</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Writes a small synthetic scene with sea, ice, land, low cloud, cirrus and shadow: a cloudy date, a clear date and the true mask.
It is for trying things out without a download. It says nothing about accuracy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Add the three files to the project.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Open the files</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Folder</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Segment a band by thresholds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Equation 4 of Tian et al. (2007). Class 0 is at or below the lowest threshold, class 1 runs from there up to and including the next, and so on. 255 is no data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>The image that holds the band.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>The band to cut into classes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Thresholds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Grey levels with commas between them: reflectance, or DN / 255 for 8-bit data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Classes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>One class number for each pixel.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>classes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>Find cloud shadows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>Adds shadows to any cloud mask, by matching each cloud to dark ground along the sun's direction. Shadows that the mask already has are replaced.
It needs near infrared. Red and 1.6 µm help to keep lakes and dark fields out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>mask with shadows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>Detect clouds and shadows by grey level</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>The method of Tian et al. (2007). In the near-infrared band, bright pixels are cloud and dark ones are shadow. A median filter then cleans the shadows.
The defaults suit the paper's 8-bit Landsat scene. Read your own off the histogram.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>threshold mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/calibration_row.py" />
      <source>Mask or polygons…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/calibration_row.py" />
      <source>Draw polygons over cloud and clear ground</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/calibration_row.py" />
      <source>Calibrate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/calibration_row.py" />
      <source>Fit T1-T10 to this mask or these polygons.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/calibration_row.py" />
      <source>Calibration samples</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Load a preset file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Save as a preset file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Reset to the defaults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Preset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Your own values</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/detect_page.py" />
      <source>Published: {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Preview</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Copy these settings as a Python call</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Help</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Working…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>1. Image</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>3. Restore</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>4. Save</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>The call is on the clipboard.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>There is no other date to fill from: choose a reference.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Done: {cloud:.1f}% cloud.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Draw a few polygons over cloud and over clear ground, then press Calibrate.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>The image is out of view</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/histogram.py" />
      <source>The pixels in view. Drag a line to move its threshold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/hue_plot.py" />
      <source>Low</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/hue_plot.py" />
      <source>High</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/hue_plot.py" />
      <source>The pixels in view. Drag the side or bottom of a box to move a limit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Layer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Open a product or file…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>A MODIS, Landsat or Sentinel-2 product as downloaded, or any raster.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Try the sample scene</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Reflectance = stored value × scale + offset.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Not found</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>This layer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Take this band from a separate layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Open a product or file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>There is no image: open a product or file, or try the sample scene.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>“{text}” is not a number: write it like 0.0001.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/image_page.py" />
      <source>Units: {notes}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/inspector.py" />
      <source>Click a pixel on the map to see its values and tests</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/inspector.py" />
      <source>Click a pixel of the image on the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/inspector.py" />
      <source>column {column}, row {row}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/messages.py" />
      <source>Cancelled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/output_page.py" />
      <source>Temporary file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>Tests that this image's bands allow:</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>The share of the view that this test flags, and that no other test does.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>skipped: no band</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>{flagged:.1%}, alone {alone:.1%}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>Show the false-colour composite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>Shadow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/panels.py" />
      <source>Suggest both from the histogram</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Fills cloud and shadow from images of the same place on other dates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>None: only detect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Reference</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Add another date…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Reference {number}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Seamless fill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Published: α × reference</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Remove clouds in one step</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Runs the automatic detector and the seamless fill.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>Compute α from the clear pixels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/restore_page.py" />
      <source>The reference is the cloudy image itself: choose another date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/run_bar.py" />
      <source>Cancel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/run_bar.py" />
      <source>Run</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../ui/task.py" />
      <source>Unclouded failed unexpectedly ({reason}): please report it, with the details in the Log Messages panel.</source>
      <translation type="unfinished" />
    </message>
  </context>
</TS>
