<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_CN">
  <context>
    <name>Unclouded</name>
    <message>
      <location filename="../plugin.py" />
      <source>Unclouded…</source>
      <translation>Unclouded 去云…</translation>
    </message>
    <message>
      <location filename="../plugin.py" />
      <source>Unclouded: find and remove clouds</source>
      <translation>Unclouded：云检测与去云</translation>
    </message>
    <message>
      <location filename="../core/base/lazy.py" />
      <source>Most methods need SciPy, which is missing: install python3-scipy on Linux or in the OSGeo4W setup on Windows, or run 'pip install scipy' with QGIS's own Python on macOS, then restart QGIS.</source>
      <translation>缺少大多数方法所需的 SciPy：请在 Linux 上或 Windows 的 OSGeo4W 安装程序中安装 python3-scipy，或在 macOS 上用 QGIS 自带的 Python 运行“pip install scipy”，然后重启 QGIS。</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>one of: {options}</source>
      <translation>以下之一：{options}</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>true or false</source>
      <translation>布尔值 true 或 false</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>a number from {low:g} to {high:g}</source>
      <translation>介于 {low:g} 和 {high:g} 之间的数</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>a whole number</source>
      <translation>整数</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>“{label}” cannot be {value}: set it to {wanted}.</source>
      <translation>“{label}”不能为 {value}：请设为{wanted}。</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>“{low}” ({low_value:g}) is above “{high}” ({high_value:g}): lower the first or raise the second.</source>
      <translation>“{low}”（{low_value:g}）大于“{high}”（{high_value:g}）：请调低前者或调高后者。</translation>
    </message>
    <message>
      <location filename="../core/base/settings.py" />
      <source>A median filter of {size} pixels has no centre: use an odd size such as 3 or 5.</source>
      <translation>宽 {size} 像元的中值滤波窗口没有中心：请使用 3、5 等奇数。</translation>
    </message>
    <message>
      <location filename="../core/base/switches.py" />
      <source>Line up the dates</source>
      <translation>配准各日期</translation>
    </message>
    <message>
      <location filename="../core/base/switches.py" />
      <source>Measure how far each date's ground lies off, on land that is clear on both, and take that out.</source>
      <translation>在两期均为晴空的陆地上测量各日期的地面偏移，并予以校正。</translation>
    </message>
    <message>
      <location filename="../core/base/switches.py" />
      <source>Ask for a second opinion (U-Net)</source>
      <translation>征求第二意见（U-Net）</translation>
    </message>
    <message>
      <location filename="../core/base/switches.py" />
      <source>Wherever cloud is detected automatically, average the result with that of ukis-csmask's U-Net. This is several times slower, and needs two more packages.</source>
      <translation>凡是自动检测云的地方，都把结果与 ukis-csmask 的 U-Net 的结果取平均。这样会慢数倍，并且需要另外两个软件包。</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>By colour alone, snow and salt can be taken for cloud, and an even haze or a faint shadow for clear ground.</source>
      <translation>仅凭颜色，雪和盐可能被误判为云，均匀的薄雾或淡淡的阴影可能被误判为晴空地表。</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>These bands hold no data, so they are not used: {roles}.</source>
      <translation>以下波段没有数据，因此不予使用：{roles}。</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>The scene is wide, so {count} regions get limits of their own.</source>
      <translation>影像范围很大，因此 {count} 个区域各有自己的阈值。</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>Test skipped, with no {roles} band: {title}</source>
      <translation>缺少 {roles} 波段，已跳过判据：{title}</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>Test: {title}</source>
      <translation>判据：{title}</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>Limits for this scene: haze {haze:.3f}, cirrus {cirrus:.3f}, water {water_swir:.3f}.</source>
      <translation>本景阈值：雾霾 {haze:.3f}，卷云 {cirrus:.3f}，水体 {water_swir:.3f}。</translation>
    </message>
    <message>
      <location filename="../core/clouds/fitting.py" />
      <source>Clear land is at {kelvin:.0f} K.</source>
      <translation>晴空陆地的温度为 {kelvin:.0f} K。</translation>
    </message>
    <message>
      <location filename="../core/clouds/settings.py" />
      <source>Automatic</source>
      <translation>自动</translation>
    </message>
    <message>
      <location filename="../core/clouds/settings.py" />
      <source>Sensitivity</source>
      <translation>灵敏度</translation>
    </message>
    <message>
      <location filename="../core/clouds/settings.py" />
      <source>Raise it to catch thinner cloud, or lower it if bright ground is flagged. A pixel is cloud where its score is above 1 − sensitivity.</source>
      <translation>调高可检出更薄的云；若明亮地表被误判，请调低。得分高于“1 − 灵敏度”的像元判为云。</translation>
    </message>
    <message>
      <location filename="../core/clouds/settings.py" />
      <source>Find shadows</source>
      <translation>检测云影</translation>
    </message>
    <message>
      <location filename="../core/clouds/settings.py" />
      <source>Match the clouds to their shadows.</source>
      <translation>将云与其阴影匹配。</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>White haze that is not snow or sand</source>
      <translation>非雪非沙的白色雾霾</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>Brighter than water at 1.6 µm</source>
      <translation>1.6 µm 处比水体亮</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>High cloud at 1.38 µm</source>
      <translation>1.38 µm 处的高云</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>Ice cloud that looks like snow</source>
      <translation>与雪相似的冰云</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>Too cold for snow under so high a sun</source>
      <translation>太阳如此之高，这种低温不可能是雪</translation>
    </message>
    <message>
      <location filename="../core/clouds/spectral.py" />
      <source>Droplets over water or snow at 3.7 µm</source>
      <translation>3.7 µm 处水面或雪面上空的云滴</translation>
    </message>
    <message>
      <location filename="../core/dates/mask_pairing.py" />
      <source>The mask “{mask}” is named or dated for a date that is not there, or that has a mask already: give one mask for each date.</source>
      <translation>掩膜“{mask}”的名称或日期指向一个不存在或已有掩膜的日期：请为每个日期提供一个掩膜。</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>With no 1.6 µm or 2.1 µm band, snow may be taken for cloud.</source>
      <translation>没有 1.6 µm 或 2.1 µm 波段，雪可能被当作云。</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>There is no 1.6 µm band, so 2.1 µm takes its place.</source>
      <translation>没有 1.6 µm 波段，改用 2.1 µm 波段代替。</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>With no cirrus band, some of the snow may be ice cloud.</source>
      <translation>没有卷云波段，部分判为雪的像元可能是冰云。</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>margin {value:+.1f}</source>
      <translation>裕量 {value:+.1f}</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>With its texture and surroundings</source>
      <translation>结合纹理和周围环境</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>With its neighbours</source>
      <translation>结合相邻像元</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>With its texture, its surroundings and the second opinion</source>
      <translation>结合纹理、周围环境和第二意见</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>{score:.0%} likely to be cloud</source>
      <translation>为云的可能性 {score:.0%}</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>The spectrum of snow or ice</source>
      <translation>具有冰雪的光谱特征</translation>
    </message>
    <message>
      <location filename="../core/detectors/automatic.py" />
      <source>Dark where a cloud can shade it</source>
      <translation>较暗，且位于云可投影之处</translation>
    </message>
    <message>
      <location filename="../core/detectors/hsv.py" />
      <source>{role} is 8-bit, so it is not stretched.</source>
      <translation>{role}为 8 位数据，不作拉伸。</translation>
    </message>
    <message>
      <location filename="../core/detectors/hsv.py" />
      <source>{role} is stretched from {low:.4g} to {high:.4g}.</source>
      <translation>{role}的拉伸范围为 {low:.4g} 到 {high:.4g}。</translation>
    </message>
    <message>
      <location filename="../core/detectors/hsv.py" />
      <source>hue {0:g} to {1:g}, value above {2:g}</source>
      <translation>色调 {0:g} 到 {1:g}，亮度高于 {2:g}</translation>
    </message>
    <message>
      <location filename="../core/detectors/hsv.py" />
      <source>Low cloud</source>
      <translation>低云</translation>
    </message>
    <message>
      <location filename="../core/detectors/hsv.py" />
      <source>High cloud</source>
      <translation>高云</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>Switch off tests 2, 3a and 3b</source>
      <translation>关闭判据 2、3a 和 3b</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>Test {name} is skipped: there is no {roles} band.</source>
      <translation>已跳过判据 {name}：缺少 {roles} 波段。</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>No test can run: switch on one for which the image has the bands.</source>
      <translation>没有可运行的判据：请开启一个影像具备所需波段的判据。</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>not met: {rule} {limit:g}</source>
      <translation>未满足：{rule} {limit:g}</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>Test {name} flags {flagged:.2%} of the pixels, and {alone:.2%} that no other does.</source>
      <translation>判据 {name} 检出 {flagged:.2%} 的像元，{alone:.2%} 的像元仅由它检出。</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>No test</source>
      <translation>无判据成立</translation>
    </message>
    <message>
      <location filename="../core/detectors/multiband.py" />
      <source>Test {names}</source>
      <translation>判据 {names}</translation>
    </message>
    <message>
      <location filename="../core/detectors/shadows.py" />
      <source>No cloud could be matched to dark ground.</source>
      <translation>没有云能与暗色地面匹配。</translation>
    </message>
    <message>
      <location filename="../core/detectors/shadows.py" />
      <source>Shadows lie about {across:.0f} columns and {down:.0f} rows from their clouds.</source>
      <translation>云影相对于云约偏移 {across:.0f} 列、{down:.0f} 行。</translation>
    </message>
    <message>
      <location filename="../core/detectors/shadows.py" />
      <source>The sun's place is not known, so their direction came from the image.</source>
      <translation>太阳位置未知，云影方向由影像估计得出。</translation>
    </message>
    <message>
      <location filename="../core/detectors/threshold.py" />
      <source>Brighter than {limit:g}</source>
      <translation>亮于 {limit:g}</translation>
    </message>
    <message>
      <location filename="../core/detectors/threshold.py" />
      <source>No brighter than {limit:g}</source>
      <translation>不亮于 {limit:g}</translation>
    </message>
    <message>
      <location filename="../core/filling/alpha.py" />
      <source>The reference “{name}” has no band to match the image's {bands}: choose that band or a layer for it among the reference's bands, or use the seamless fill.</source>
      <translation>参考影像“{name}”没有与影像的 {bands} 对应的波段：请在参考影像的波段中为其选择波段或图层，或使用无缝填补。</translation>
    </message>
    <message>
      <location filename="../core/filling/alpha.py" />
      <source>No pixel is clear in the image and valid in the reference, so α cannot be computed: set α yourself, or check the mask.</source>
      <translation>没有在影像中为晴空且在参考影像中有效的像元，无法计算 α：请手动设置 α，或检查掩膜。</translation>
    </message>
    <message>
      <location filename="../core/filling/alpha.py" />
      <source>α is 1 for bands whose clear pixels have no positive mean.</source>
      <translation>晴空像元均值不为正的波段，其 α 取 1。</translation>
    </message>
    <message>
      <location filename="../core/filling/fallback.py" />
      <source>There is too little clear ground to learn from, and “{name}” lacks some of the image's bands to copy: use a larger area, or a reference with the same bands.</source>
      <translation>可供学习的晴空地表太少，且“{name}”缺少影像的部分波段，无法复制：请扩大范围，或使用波段相同的参考影像。</translation>
    </message>
    <message>
      <location filename="../core/filling/fallback.py" />
      <source>Too little clear ground to learn from ({count} pixels): “{name}” is scaled by α.</source>
      <translation>可供学习的晴空地表太少（{count} 个像元）：“{name}”按 α 缩放。</translation>
    </message>
    <message>
      <location filename="../core/filling/fallback.py" />
      <source>Too little clear ground to learn from ({count} pixels): “{name}” is copied, so the filled pixels show that date and not the image's.</source>
      <translation>可供学习的晴空地面太少（{count} 个像元）：直接复制“{name}”，因此填补的像元反映的是该日期，而非本影像的日期。</translation>
    </message>
    <message>
      <location filename="../core/filling/masking.py" />
      <source>Cloud and shadow in “{name}” are found and left out.</source>
      <translation>将检测并排除“{name}”中的云和云影。</translation>
    </message>
    <message>
      <location filename="../core/filling/masking.py" />
      <source>The bands or units of “{name}” are not known, so its cloud cannot be found: import it as a product, list the layers of each date one after another or, if it is clear, switch off “Find cloud in the references”.</source>
      <translation>“{name}”的波段或单位未知，无法检测其中的云：请将其作为产品导入，或将同一日期的图层依次列出；若其无云，请关闭“检测参考影像中的云”。</translation>
    </message>
    <message>
      <location filename="../core/filling/masking.py" />
      <source>The bands or units of “{name}” are not known, so it is taken as wholly clear.</source>
      <translation>“{name}”的波段或单位未知，因此将其视为全部晴空。</translation>
    </message>
    <message>
      <location filename="../core/filling/masking.py" />
      <source>Even the breaks in the cloud are hazy, shaded or all of one kind of ground, so all of the image is replaced.</source>
      <translation>云隙中也有薄雾或阴影，或只露出一种地物，因此整幅影像都被替换。</translation>
    </message>
    <message>
      <location filename="../core/filling/masking.py" />
      <source>The mask looks too tight: about {share:.0%} of the image is cloud, haze or shadow outside it, and stays. Switch on “Widen the mask to what it missed” (WIDEN).</source>
      <translation>掩膜似乎过紧：约 {share:.0%} 的影像是掩膜之外的云、薄雾或阴影，将原样保留。请打开“将掩膜扩展到漏检之处”（WIDEN）。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Replace</source>
      <translation>替换</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Which classes of the mask are filled.</source>
      <translation>要填补掩膜中的哪些类别。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Interpolate where no reference is clear</source>
      <translation>在所有参考影像都有云处插值</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Otherwise those pixels become no data. Interpolated ground has no detail.</source>
      <translation>否则这些像元将设为无数据。插值得到的地表没有细节。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Find cloud in the references</source>
      <translation>检测参考影像中的云</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Switch this off to take a reference that has no mask as wholly clear.</source>
      <translation>关闭后，没有掩膜的参考影像将视为完全无云。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Widen the mask to what it missed</source>
      <translation>将掩膜扩展到漏检之处</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Also replace the fringe, haze and shadow that the references show outside the mask. Without this, only masked pixels change.</source>
      <translation>同时替换参考影像所显示的掩膜之外的云边、薄雾和阴影。关闭时只改变掩膜内的像元。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Fill the image's own gaps</source>
      <translation>填补影像自身的空缺</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Also fill no data inside the image's footprint, such as Landsat 7's stripes or holes that another tool cut.</source>
      <translation>同时填补影像覆盖范围内的无数据区，例如 Landsat 7 的条带或其他工具挖去的空洞。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Correct thin cloud, and replace only thick</source>
      <translation>校正薄云，仅替换厚云</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Ground under a thin veil then stays a measurement of its own day. It needs widening.</source>
      <translation>这样薄云下的地面仍是当天的实测值。需要启用扩展掩膜。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Take out haze and thin cloud</source>
      <translation>去除薄雾和薄云</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>The ground under it stays a measurement of its own day.</source>
      <translation>其下的地表仍是当天的观测值。</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Close holes up to (m)</source>
      <translation>填补空洞的最大宽度（米）</translation>
    </message>
    <message>
      <location filename="../core/filling/settings.py" />
      <source>Cloud and shadow that is no wider is interpolated from its rim, and shows no real ground. Wider cloud stays.</source>
      <translation>不超过此宽度的云和云影将由其边缘插值得到，并非真实地表。更宽的云保持不变。</translation>
    </message>
    <message>
      <location filename="../core/filling/training.py" />
      <source>“{name}” shows no clear ground here, so it is not used.</source>
      <translation>“{name}”在此处没有晴空地表，因此未使用。</translation>
    </message>
    <message>
      <location filename="../core/haze/lifting.py" />
      <source>Haze is measured in reflectance, and this image is 8-bit with no calibration: import it as a product, or set its scale and offset.</source>
      <translation>霾以反射率度量，而此影像是未定标的 8 位数据：请作为产品导入，或设置其比例系数和偏移量。</translation>
    </message>
    <message>
      <location filename="../core/haze/lifting.py" />
      <source>Bands {numbers} keep their haze: name or choose them, so that their roles are known.</source>
      <translation>波段 {numbers} 的霾未去除：请为其命名或手动选择，以确定其用途。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Cloud</source>
      <translation>云</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Cloud shadow</source>
      <translation>云影</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Snow or ice</source>
      <translation>冰雪</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Class to score</source>
      <translation>评价类别</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The scores compare this class with all the others taken together.</source>
      <translation>各项指标将此类别与其余所有类别的合集相比较。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Pt</source>
      <translation>Pt</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Detected area over reference area. It can pass 100%.</source>
      <translation>检测面积与参考面积之比，可超过 100%。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Pa</source>
      <translation>Pa</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The share of the reference's pixels that were found.</source>
      <translation>参考像元中被检出的比例。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Precision</source>
      <translation>精确率</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The share of detections that are right.</source>
      <translation>检出像元中正确的比例。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>F1</source>
      <translation>F1</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The harmonic mean of Pa and precision.</source>
      <translation>Pa 与精确率的调和平均值。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Balanced accuracy</source>
      <translation>平衡精度</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The mean of the hit rates on the class and on the rest. 50% is chance.</source>
      <translation>此类别与其余类别命中率的平均值。50% 相当于随机猜测。</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>Overall accuracy</source>
      <translation>总体精度</translation>
    </message>
    <message>
      <location filename="../core/masks/accuracy.py" />
      <source>The share of all pixels that are right.</source>
      <translation>全部像元中判别正确的比例。</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Clear</source>
      <translation>晴空</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Cloud and shadow</source>
      <translation>云和云影</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Cloud only</source>
      <translation>仅云</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Shadow only</source>
      <translation>仅云影</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Zero</source>
      <translation>零值</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>No data</source>
      <translation>无数据</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Classes to blank</source>
      <translation>要掩去的类别</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Which classes of the mask are blanked in the masked image.</source>
      <translation>在掩膜后影像中掩去掩膜的哪些类别。</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Blank them with</source>
      <translation>掩去后设为</translation>
    </message>
    <message>
      <location filename="../core/masks/codes.py" />
      <source>Zero shows as black, as in Xie et al. (2018). No data is transparent, and stays out of statistics.</source>
      <translation>零值显示为黑色，与解本巨等（2018）一致。无数据显示为透明，且不参与统计。</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Unclouded, ukis-csmask: 1 cloud, 2 shadow, 3 snow</source>
      <translation>Unclouded、ukis-csmask：1 云，2 云影，3 雪</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>OmniCloudMask, CloudSEN12: 1 thick, 2 thin, 3 shadow</source>
      <translation>OmniCloudMask、CloudSEN12：1 厚云，2 薄云，3 云影</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>python-fmask, Maxar: 1 clear, 2 cloud, 3 shadow, 4 snow</source>
      <translation>python-fmask、Maxar：1 晴空，2 云，3 云影，4 雪</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Fmask 4, CFmask: 1 water, 2 shadow, 3 snow, 4 cloud</source>
      <translation>Fmask 4、CFmask：1 水体，2 云影，3 雪，4 云</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>KappaMask: 1 clear, 2 shadow, 3 thin, 4 cloud</source>
      <translation>KappaMask：1 晴空，2 云影，3 薄云，4 云</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>0 is clear, and all else cloud</source>
      <translation>0 为晴空，其余为云</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>0 is cloud, and all else clear</source>
      <translation>0 为云，其余为晴空</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Probability of cloud, as from s2cloudless</source>
      <translation>云概率（如 s2cloudless）</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Probability of clear, as in Cloud Score+</source>
      <translation>晴空概率（如 Cloud Score+）</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>My own lists of values</source>
      <translation>自定义数值列表</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Sentinel-2 SCL</source>
      <translation>Sentinel-2 SCL 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Sentinel-2 QA60</source>
      <translation>Sentinel-2 QA60 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Landsat Collection 2 QA_PIXEL</source>
      <translation>Landsat Collection 2 QA_PIXEL 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Landsat Collection 1 BQA</source>
      <translation>Landsat Collection 1 BQA 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Landsat Collection 1 pixel_qa</source>
      <translation>Landsat Collection 1 pixel_qa 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>HLS Fmask</source>
      <translation>HLS Fmask 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>MOD09 state flags</source>
      <translation>MOD09 状态标志</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>Planet UDM2</source>
      <translation>Planet UDM2 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>MAJA CLM</source>
      <translation>MAJA CLM 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>FORCE QAI</source>
      <translation>FORCE QAI 质量波段</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>“{name}” is not a kind of mask: use one of {keys}.</source>
      <translation>“{name}”不是掩膜类型：请使用 {keys} 之一。</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>No values are listed as cloud: write them in “Values of cloud”, like 1, 2.</source>
      <translation>未列出表示云的数值：请在“云的数值”中填写，如 1, 2。</translation>
    </message>
    <message>
      <location filename="../core/masks/coding.py" />
      <source>“{text}” is not a list of values: write it like 1, 2, 8-10.</source>
      <translation>“{text}”不是数值列表：请写成 1, 2, 8-10 的形式。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>The brightest pixels are outside what “{name}” flags as cloud. If 1 means clear in it, set “Mask codes” to “{codes}”.</source>
      <translation>最亮的像元不在“{name}”标为云的范围内。如果其中 1 表示晴空，请将“掩膜编码”设为“{codes}”。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>flags the dark part of the image, and leaves the bright part</source>
      <translation>标记的是影像的暗部，而留下了亮部</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>holds the value {value:g}</source>
      <translation>含有值 {value:g}</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>does not fit the image in Unclouded's codes</source>
      <translation>按 Unclouded 的编码与影像不符</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>may be in another tool's codes</source>
      <translation>可能使用了其他工具的编码</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>“{name}” is taken to hold 1 for cloud, 2 for shadow and 3 for snow. If another tool made it, set “Mask codes”.</source>
      <translation>“{name}”按 1 云、2 云影、3 雪读取。如果它由其他工具生成，请设置“掩膜编码”。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>is high where the image is dark</source>
      <translation>在影像较暗处数值较高</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>“{name}” is taken for a probability, with cloud above one half. Set “Probability threshold” to change that.</source>
      <translation>“{name}”被视为概率，超过一半即为云。可通过“概率阈值”更改。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>holds only 0 and 255</source>
      <translation>只含 0 和 255</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>255 in “{name}” is taken as no data. If it is cloud, set “Mask codes” to “{codes}”.</source>
      <translation>“{name}”中的 255 被视为无数据。如果它表示云，请将“掩膜编码”设为“{codes}”。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>“{name}” {cause}, so it is not a mask that can be read as it is: set “Mask codes” (MASK_CODES) to the tool that made it, or list its values.</source>
      <translation>“{name}”{cause}，因此不能直接作为掩膜读取：请将“掩膜编码”（MASK_CODES）设为生成它的工具，或列出其数值。</translation>
    </message>
    <message>
      <location filename="../core/masks/recognition.py" />
      <source>It looks like “{codes}”.</source>
      <translation>它看起来像“{codes}”。</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Pixels within this distance join the class. It covers soft edges.</source>
      <translation>此距离内的像元并入该类别，以覆盖模糊的边缘。</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Pixels</source>
      <translation>像元</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Metres</source>
      <translation>米</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Median filter size</source>
      <translation>中值滤波窗口</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>The odd width, in pixels, of the filter that smooths outlines. 1 is off.</source>
      <translation>用于平滑轮廓的滤波窗口宽度（像元，奇数）。1 表示关闭。</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Drop specks smaller than</source>
      <translation>去除碎斑，小于</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Cloud and shadow patches of fewer pixels become clear. 0 is off.</source>
      <translation>像元数少于此值的云和云影斑块改为晴空。0 表示关闭。</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Fill holes smaller than</source>
      <translation>填充孔洞，小于</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Gaps of fewer pixels inside cloud or shadow are closed. 0 is off.</source>
      <translation>填充云或云影内部像元数少于此值的孔洞。0 表示关闭。</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Grow cloud by</source>
      <translation>云外扩距离</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Grow shadow by</source>
      <translation>云影外扩距离</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Unit of growth</source>
      <translation>外扩单位</translation>
    </message>
    <message>
      <location filename="../core/masks/refine.py" />
      <source>Metres need a mask that has a CRS.</source>
      <translation>以米为单位时，掩膜须有坐标参照系。</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Fixed ranges</source>
      <translation>固定范围</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Percentile of this image</source>
      <translation>本影像的百分位数</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>None (0 to 1)</source>
      <translation>不拉伸（0 到 1）</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Hue in degrees, limit included: 60 is yellow, 240 blue and 300 magenta.</source>
      <translation>色调，单位为度，含边界值：60 为黄色，240 为蓝色，300 为品红色。</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Cloud must be brighter than this in its brightest channel, from 0 to 1.</source>
      <translation>云的最亮通道须高于此值，取值 0 到 1。</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>The reflectance that the fixed stretch turns into 255.</source>
      <translation>固定范围拉伸时映射为 255 的反射率。</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Hue and value (HSV)</source>
      <translation>色调与亮度（HSV）</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Stretch</source>
      <translation>拉伸</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>How reflectance becomes 8-bit colour. Fixed ranges treat all scenes alike. A percentile stretch invents cloud in a clear scene and loses it in an overcast one. 8-bit images are never stretched.</source>
      <translation>反射率转换为 8 位色彩的方式。固定范围对所有影像一视同仁；百分位数拉伸会在晴空影像中误检出云，在满云影像中漏检云。8 位影像一律不拉伸。</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Low cloud: hue from</source>
      <translation>低云：色调下限</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Low cloud: hue to</source>
      <translation>低云：色调上限</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Low cloud: value above</source>
      <translation>低云：亮度高于</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>High cloud: hue from</source>
      <translation>高云：色调下限</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>High cloud: hue to</source>
      <translation>高云：色调上限</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>High cloud: value above</source>
      <translation>高云：亮度高于</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Red range</source>
      <translation>红光范围</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>1.6 µm range</source>
      <translation>1.6 µm 范围</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Cirrus range</source>
      <translation>卷云范围</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>Percent clipped</source>
      <translation>截断百分比</translation>
    </message>
    <message>
      <location filename="../core/published/hsv.py" />
      <source>The share of pixels that the percentile stretch clips at each end of a band.</source>
      <translation>百分位数拉伸在波段两端各截去的像元比例。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>A limit on red reflectance (MODIS band 1).</source>
      <translation>红光反射率的阈值（MODIS 波段 1）。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>A limit on cirrus-band reflectance at 1.38 µm (MODIS band 26).</source>
      <translation>1.38 µm 卷云波段反射率的阈值（MODIS 波段 26）。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>A limit on Cd = (red − 1.6 µm) / (red + 1.6 µm), from MODIS bands 1 and 6.</source>
      <translation>Cd =（红光 − 1.6 µm）/（红光 + 1.6 µm）的阈值，由 MODIS 波段 1 和 6 算得。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>A limit on coastal-band reflectance at 0.41 µm (MODIS band 8).</source>
      <translation>0.41 µm 海岸波段反射率的阈值（MODIS 波段 8）。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Multi-band thresholds (T1-T10)</source>
      <translation>多波段阈值（T1-T10）</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T1: red above</source>
      <translation>T1：红光高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T2: cirrus above</source>
      <translation>T2：卷云高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T3: cirrus above</source>
      <translation>T3：卷云高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T4: red below</source>
      <translation>T4：红光低于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T5: cirrus below</source>
      <translation>T5：卷云低于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T6: red above</source>
      <translation>T6：红光高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T7: red against 1.6 µm (Cd) above</source>
      <translation>T7：红光与 1.6 µm 之比较（Cd）高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T8: red against 1.6 µm (Cd) below</source>
      <translation>T8：红光与 1.6 µm 之比较（Cd）低于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T9: coastal above</source>
      <translation>T9：海岸高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>T10: red above</source>
      <translation>T10：红光高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Test 1: thick cloud</source>
      <translation>判据 1：厚云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Cloud where red is above T1.</source>
      <translation>红光高于 T1 时判为云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Test 2: high cloud</source>
      <translation>判据 2：高云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Cloud where cirrus is above T2.</source>
      <translation>卷云波段高于 T2 时判为云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Test 3a: cirrus</source>
      <translation>判据 3a：卷云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Cloud where cirrus is above T3 and red is below T4.</source>
      <translation>卷云波段高于 T3 且红光低于 T4 时判为云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Test 3b: low cloud</source>
      <translation>判据 3b：低云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Cloud where cirrus is below T5 and red is above T6.</source>
      <translation>卷云波段低于 T5 且红光高于 T6 时判为云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Test 4: thin low cloud</source>
      <translation>判据 4：低层薄云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Cloud where Cd is between T7 and T8, coastal is above T9 and red above T10.</source>
      <translation>Cd 介于 T7 与 T8 之间、海岸波段高于 T9 且红光高于 T10 时判为云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Keep snow and ice out of the cloud class</source>
      <translation>不将冰雪判为云</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>The published tests call all snow and sea ice cloud. With this on, a pixel that is bright in red but dark at 1.6 µm becomes snow or ice.</source>
      <translation>论文的判据会把雪和海冰全部判为云。开启后，红光亮而 1.6 µm 暗的像元将判为冰雪。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Snow: red against 1.6 µm above</source>
      <translation>雪：红光与 1.6 µm 之比较高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Snow: 1.6 µm below</source>
      <translation>雪：1.6 µm 低于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Snow absorbs at 1.6 µm (MODIS band 6) more than cloud does.</source>
      <translation>雪在 1.6 µm（MODIS 波段 6）处的吸收强于云。</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Snow: red above</source>
      <translation>雪：红光高于</translation>
    </message>
    <message>
      <location filename="../core/published/multiband.py" />
      <source>Unified</source>
      <translation>统一阈值</translation>
    </message>
    <message>
      <location filename="../core/published/restore.py" />
      <source>Which classes of the mask are taken from the reference.</source>
      <translation>掩膜中的哪些类别改用参考影像的值。</translation>
    </message>
    <message>
      <location filename="../core/published/restore.py" />
      <source>α (blank: computed)</source>
      <translation>α（留空则自动计算）</translation>
    </message>
    <message>
      <location filename="../core/published/restore.py" />
      <source>The reference is multiplied by α. Left blank, it is computed for each band as the image's mean over the reference's mean, on clear pixels. 1 copies the reference.</source>
      <translation>参考影像将乘以 α。留空时逐波段计算，取晴空像元上影像均值与参考影像均值之比。1 表示直接复制参考影像。</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Cloud and shadow by grey level</source>
      <translation>灰度阈值（云和云影）</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Cloud above</source>
      <translation>云：高于</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Brighter pixels are cloud. Grey level is reflectance, or DN / 255 for 8-bit data. Read it off the band's histogram.</source>
      <translation>亮于此值的像元判为云。灰度即反射率，8 位数据则为 DN / 255。可根据波段直方图选取。</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Shadow at or below</source>
      <translation>云影：不高于</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Pixels this dark or darker are shadow. Water usually is too.</source>
      <translation>不亮于此值的像元判为云影。水体通常也会被判为云影。</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>The odd width, in pixels, of the filter that cleans the shadows. 1 is off.</source>
      <translation>用于去除云影噪声的滤波窗口宽度（像元，奇数）。1 表示关闭。</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>Filter the cloud too</source>
      <translation>对云也进行滤波</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>The paper filters only the shadows. This also drops single cloud pixels.</source>
      <translation>论文只对云影滤波。此选项还会去除孤立的云像元。</translation>
    </message>
    <message>
      <location filename="../core/published/threshold.py" />
      <source>The thresholds cannot be used: give 1 to 254 numbers, such as 0.15, 0.72.</source>
      <translation>阈值无法使用：请输入 1 到 254 个数，例如 0.15, 0.72。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” is the same acquisition as the image: choose another date.</source>
      <translation>“{name}”与影像是同一次成像：请选择其他日期。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” lies {pixels:.1f} pixels off the image: switch on “Line up the dates” (REGISTER).</source>
      <translation>“{name}”与影像错位 {pixels:.1f} 个像元：请开启“配准各日期”（REGISTER）。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” shares too little clear land to be lined up, and is left as it is.</source>
      <translation>“{name}”的共同晴空陆地太少，无法配准，保持原样。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” lines up already.</source>
      <translation>“{name}”已对齐。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” is shifted by {across:+.2f} columns and {down:+.2f} rows, which is taken out.</source>
      <translation>“{name}”偏移 {across:+.2f} 列、{down:+.2f} 行，已予校正。</translation>
    </message>
    <message>
      <location filename="../core/registration/coregistration.py" />
      <source>“{name}” seems to show another place, or lies over {reach} pixels off: check its georeferencing, or leave it out.</source>
      <translation>“{name}”似乎是另一地点，或错位超过 {reach} 个像元：请检查其地理参考，或将其排除。</translation>
    </message>
    <message>
      <location filename="../core/scenes/pairing.py" />
      <source>“{name}” has no band in common with the other dates: leave it out, or name its bands.</source>
      <translation>“{name}”与其他时相没有共同波段：请将其排除，或为其波段命名。</translation>
    </message>
    <message>
      <location filename="../core/scenes/pairing.py" />
      <source>Not every date has these bands, so they are left out: {names}.</source>
      <translation>并非每个时相都有以下波段，已将其略去：{names}。</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Coastal</source>
      <translation>海岸</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Blue</source>
      <translation>蓝光</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Green</source>
      <translation>绿光</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Red</source>
      <translation>红光</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Red edge 1</source>
      <translation>红边 1</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Red edge 2</source>
      <translation>红边 2</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Red edge 3</source>
      <translation>红边 3</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Near infrared</source>
      <translation>近红外</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Narrow near infrared</source>
      <translation>窄近红外</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Water vapour</source>
      <translation>水汽</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>SWIR 1.2 µm</source>
      <translation>短波红外 1.2 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Cirrus 1.38 µm</source>
      <translation>卷云 1.38 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>SWIR 1.6 µm</source>
      <translation>短波红外 1.6 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>SWIR 2.2 µm</source>
      <translation>短波红外 2.2 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Thermal 3.7 µm</source>
      <translation>热红外 3.7 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Thermal 11 µm</source>
      <translation>热红外 11 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>Thermal 12 µm</source>
      <translation>热红外 12 µm</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>The published HSV and T1-T10 thresholds have been validated on MODIS only, not on VIIRS: check the mask, or calibrate them.</source>
      <translation>已发表的 HSV 与 T1-T10 阈值只在 MODIS 上验证过，未在 VIIRS 上验证：请检查掩膜，或对阈值进行校准。</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>“{name}” is not a known sensor: use one of {names}.</source>
      <translation>“{name}”不是已知的传感器：请使用 {names} 之一。</translation>
    </message>
    <message>
      <location filename="../core/sensors/bands.py" />
      <source>“{text}” is not a band's role and its own number: write it like red=7, with a role from {roles}.</source>
      <translation>“{text}”不是“波段角色=波段编号”的形式：请写成 red=7，角色可选 {roles}。</translation>
    </message>
    <message>
      <location filename="../core/sensors/dates.py" />
      <source>“{text}” is not a day, or is ambiguous: write it like 2018-07-05.</source>
      <translation>“{text}”不是日期或有歧义：请写成 2018-07-05 的形式。</translation>
    </message>
    <message>
      <location filename="../core/sensors/dates.py" />
      <source>The date of “{name}” could be {first} or {second}: write it in the name like 2018-07-05, with no other date.</source>
      <translation>“{name}”的日期可能是 {first}，也可能是 {second}：请在名称中按 2018-07-05 的格式写明，且不要含其他日期。</translation>
    </message>
    <message>
      <location filename="../core/sensors/dates.py" />
      <source>“{name}” has no date in its metadata or its name: rename it like scene_2018-07-05.tif.</source>
      <translation>“{name}”的元数据和名称中都没有日期：请重命名为 scene_2018-07-05.tif 的形式。</translation>
    </message>
    <message>
      <location filename="../core/sensors/dates.py" />
      <source>“{name}” holds {count} dates: run “Import satellite product” on it, with “Date” (DATE) set to one of {dates}.</source>
      <translation>“{name}”含有 {count} 个日期：请对其运行“导入卫星产品”，并将“日期”（DATE）设为 {dates} 之一。</translation>
    </message>
    <message>
      <location filename="../core/sensors/dates.py" />
      <source>Date {date}</source>
      <translation>日期 {date}</translation>
    </message>
    <message>
      <location filename="../core/sensors/geolocation.py" />
      <source>The file's latitudes and longitudes are missing or corrupt: give the granule's 03 file, such as MOD03, as the geolocation, or download it again.</source>
      <translation>文件的经纬度缺失或已损坏：请将该景的 03 文件（如 MOD03）指定为地理定位文件，或重新下载。</translation>
    </message>
    <message>
      <location filename="../core/sensors/indices.py" />
      <source>These files hold values up to {peak:.0f}, though their index lies between -1 and 1: {names}. Set the scale (SCALE) and the offset (OFFSET) that give the index.</source>
      <translation>这些文件的值高达 {peak:.0f}，而其指数应在 -1 到 1 之间：{names}。请设置能得到该指数的比例（SCALE）和偏移（OFFSET）。</translation>
    </message>
    <message>
      <location filename="../core/sensors/indices.py" />
      <source>Scale {scale:g}, offset {offset:g}</source>
      <translation>比例系数 {scale:g}，偏移量 {offset:g}</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>The scale must be above 0: use a value such as 0.0001, or leave it blank.</source>
      <translation>比例系数必须大于 0：请使用 0.0001 之类的值，或留空。</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>“{name}” holds raw counts, and this needs reflectance: set the scale and offset that give it or, for Gaofen, ZY-3 and HJ-2, import the scene as delivered with its gains (GAINS).</source>
      <translation>“{name}”存储的是原始计数值，而此处需要反射率：请设置可换算为反射率的比例系数和偏移量；高分、资源三号和环境二号也可连同增益（GAINS）导入原始产品。</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>as set</source>
      <translation>按设定值</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>from the file's scale and offset</source>
      <translation>取自文件的比例系数和偏移量</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>The “{role}” band holds no temperatures, so it is not used.</source>
      <translation>“{role}”波段的值不是温度，因此未使用。</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>“{name}” has a scale that is not positive: set the scale and offset that give reflectance from 0 to 1.</source>
      <translation>“{name}”的比例不是正数：请设置能得到 0 到 1 反射率的比例和偏移量。</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>kelvin</source>
      <translation>开尔文</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>Landsat Level-2</source>
      <translation>Landsat 二级产品</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>degrees Celsius</source>
      <translation>摄氏度</translation>
    </message>
    <message>
      <location filename="../core/sensors/stored.py" />
      <source>kelvin × {factor}</source>
      <translation>开尔文 × {factor}</translation>
    </message>
    <message>
      <location filename="../core/sensors/uncalibrated.py" />
      <source>8-bit numbers, scaled to rough reflectance by the darkest ground</source>
      <translation>8 位数值，按最暗地表换算为近似反射率</translation>
    </message>
    <message>
      <location filename="../core/sensors/uncalibrated.py" />
      <source>The image is 8-bit with no calibration, so its reflectance is a guess.</source>
      <translation>影像为未定标的 8 位数据，其反射率仅为估计值。</translation>
    </message>
    <message>
      <location filename="../core/sensors/uncalibrated.py" />
      <source>rough reflectance</source>
      <translation>粗略反射率</translation>
    </message>
    <message>
      <location filename="../core/sensors/uncalibrated.py" />
      <source>The image has no scale to reflectance, so its cloud is found by colour and texture, and the result is not reflectance. For that, import it with its metadata file or its gains, or set its scale and offset.</source>
      <translation>该影像没有换算为反射率的比例系数，因此按颜色和纹理检测云，结果也不是反射率。如需反射率，请连同元数据文件或增益导入，或设置比例系数和偏移量。</translation>
    </message>
    <message>
      <location filename="../core/sensors/uncalibrated.py" />
      <source>numbers of no known unit</source>
      <translation>单位未知的数值</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>8-bit grey levels, taken as DN / 255</source>
      <translation>8 位灰度，按 DN / 255 计</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>the offset has been taken off already</source>
      <translation>偏移量已被减去</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>The values of “{name}” cannot be reflectance by its own scale ({scale:g}) and offset ({offset:g}). They are read with {reading}.</source>
      <translation>按其自带的比例系数（{scale:g}）和偏移量（{offset:g}），“{name}”的数值不可能是反射率。现按{reading}读取。</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>“{name}” has lost its dark values, as if Sentinel-2's offset of 1000 had been taken off twice: export it again without taking that off. If it is right as it is, set the scale (SCALE) to 0.0001.</source>
      <translation>“{name}”的暗值已丢失，好像 Sentinel-2 的 1000 偏移量被减去了两次：请重新导出，不要再减去它。如果数值本来就是对的，请将比例系数（SCALE）设为 0.0001。</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>scale {scale:g} and offset {offset:g} ({note})</source>
      <translation>比例系数 {scale:g}、偏移量 {offset:g}（{note}）</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>reflectance from 0 to 1</source>
      <translation>0 到 1 的反射率</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>reflectance × 10000</source>
      <translation>反射率 × 10000</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>looks like raw sensor counts, not reflectance</source>
      <translation>似乎是传感器原始计数值，而非反射率</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>looks like radiance or raw sensor counts, not reflectance</source>
      <translation>看起来是辐亮度或传感器原始计数值，而非反射率</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>is a tenth as bright as land can be, and may be reflectance × 1000</source>
      <translation>的亮度只有陆地应有的十分之一，可能是反射率 × 1000</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>is well below zero, as if an offset had been taken off twice</source>
      <translation>明显低于零，偏移量似乎被减去了两次</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>is far too dark, as if it had been scaled twice</source>
      <translation>过暗，似乎被缩放了两次</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>looks like Landsat Level-2 counts that were divided by 10000</source>
      <translation>看起来是除以了 10000 的 Landsat 二级产品计数值</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>looks like a 16-bit download in which 65535 is a reflectance of 1</source>
      <translation>看起来是以 65535 表示反射率 1 的 16 位下载文件</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>looks like raw sensor counts, perhaps of Landsat Level-2</source>
      <translation>看起来是传感器原始计数值，可能来自 Landsat 二级产品</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>with the offset of 1000 that Sentinel-2 has had since 2022</source>
      <translation>含 Sentinel-2 自 2022 年起加入的 1000 偏移量</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>is bright all over, and may hold the raw counts of Landsat Level-2</source>
      <translation>整体很亮，可能是 Landsat 二级产品的原始计数值</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>Going by its values, “{name}” is read with {reading}.</source>
      <translation>根据其数值，“{name}”按{reading}读取。</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>may be Landsat Level-2 with its offset left in</source>
      <translation>可能是未减去偏移量的 Landsat 二级产品</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>may hold the offset of 1000 that Sentinel-2 has had since 2022</source>
      <translation>可能含有 Sentinel-2 自 2022 年起加入的 1000 偏移量</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>has values up to {top:.3g}, of no known unit, and may be radiance</source>
      <translation>的数值最高为 {top:.3g}，单位未知，可能是辐亮度</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>has values up to {top:.3g}, of no known unit, and may be in percent</source>
      <translation>的数值最高为 {top:.3g}，单位未知，可能是百分数</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>“{name}” {cause}: import the product with its metadata file, or set the scale and offset that give reflectance from 0 to 1.</source>
      <translation>“{name}”{cause}：请连同元数据文件导入产品，或设置比例系数和偏移量，使反射率介于 0 到 1。</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>“{name}” {cause}: set the scale (SCALE) to {SCALE:g} and the offset (OFFSET) to {OFFSET:g}.</source>
      <translation>“{name}”{cause}：请将比例系数（SCALE）设为 {SCALE:g}，偏移量（OFFSET）设为 {OFFSET:g}。</translation>
    </message>
    <message>
      <location filename="../core/sensors/units.py" />
      <source>If it is right as it is, set the offset to 0.</source>
      <translation>如果它本来就正确，请将偏移量设为 0。</translation>
    </message>
    <message>
      <location filename="../core/series/levels.py" />
      <source>These dates are top-of-atmosphere reflectance or evenly hazy, and others are surface reflectance: {names}. Their values cannot be compared, so use one kind of product if you can.</source>
      <translation>以下日期为大气顶层反射率或均匀有霾，其余为地表反射率：{names}。两者的数值不可比较，请尽量只用同一类产品。</translation>
    </message>
    <message>
      <location filename="../core/series/season.py" />
      <source>The dates are checking each other's masks.</source>
      <translation>各日期正在相互校验掩膜。</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Best observation near the date, matched</source>
      <translation>目标日期附近的最佳观测（已匹配）</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Median</source>
      <translation>中值</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Method</source>
      <translation>方法</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>The best observation is matched in brightness, so that no seam shows. The median is the observation nearest to the median of all clear ones, and is left as measured.</source>
      <translation>最佳观测会进行亮度匹配，因此看不到接缝。中值取最接近所有晴空观测中值的那次观测，并保持实测值。</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Month</source>
      <translation>月</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Season of three months</source>
      <translation>季（三个月）</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Year</source>
      <translation>年</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>A number of days</source>
      <translation>指定天数</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Period</source>
      <translation>时段</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Seasons start in December, March, June and September.</source>
      <translation>各季分别始于 12 月、3 月、6 月和 9 月。</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Number of days</source>
      <translation>天数</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>For that kind of period. The first starts on the first day.</source>
      <translation>用于按天数划分的时段。第一个时段从起始日开始。</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>Borrow ground that a period never shows</source>
      <translation>借用本时段始终未见的地面</translation>
    </message>
    <message>
      <location filename="../core/series/settings.py" />
      <source>It comes from the nearest other dates, and is marked. Otherwise it is no data.</source>
      <translation>它取自最近的其他日期，并加以标记；否则为无数据。</translation>
    </message>
    <message>
      <location filename="../core/shadows/settings.py" />
      <source>Sun azimuth</source>
      <translation>太阳方位角</translation>
    </message>
    <message>
      <location filename="../core/shadows/settings.py" />
      <source>Degrees clockwise from north. Left blank, it is the file's, or the direction is estimated from the image.</source>
      <translation>自正北顺时针量起的度数。留空则取文件中的值，或由影像估计方向。</translation>
    </message>
    <message>
      <location filename="../core/shadows/settings.py" />
      <source>Sun elevation</source>
      <translation>太阳高度角</translation>
    </message>
    <message>
      <location filename="../core/shadows/settings.py" />
      <source>Degrees above the horizon. Left blank, it is the file's.</source>
      <translation>高出地平线的度数。留空则取文件中的值。</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>The second opinion's packages do not work ({error}). Switch it off, or remove ukis-csmask and onnxruntime and install them again:
{command}</source>
      <translation>第二意见的软件包无法运行（{error}）。请关闭此选项，或卸载 ukis-csmask 和 onnxruntime 后重新安装：
{command}</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>“{name}” gets no second opinion: {reason}</source>
      <translation>“{name}”没有第二意见：{reason}</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>the U-Net needs reflectance.</source>
      <translation>U-Net 需要反射率。</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>the U-Net also needs these bands: {roles}.</source>
      <translation>U-Net 还需要这些波段：{roles}。</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>its pixels are too coarse for the U-Net.</source>
      <translation>其像元对 U-Net 来说太粗。</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>it has too few pixels, or too little detail.</source>
      <translation>其像元太少，或细节太少。</translation>
    </message>
    <message>
      <location filename="../core/unet/opinion.py" />
      <source>Second opinion: ukis-csmask's {model}, on pixels of {size:.0f} m.</source>
      <translation>第二意见：ukis-csmask 的 {model}，像元大小 {size:.0f} m。</translation>
    </message>
    <message>
      <location filename="../core/unet/packages.py" />
      <source>The second opinion needs packages that are not installed: {names}. Switch it off, or run this in a terminal (on Windows, the OSGeo4W Shell) and restart QGIS:
{command}</source>
      <translation>第二意见需要的软件包尚未安装：{names}。请关闭此选项，或在终端（Windows 上为 OSGeo4W Shell）中运行下面的命令，然后重启 QGIS：
{command}</translation>
    </message>
    <message>
      <location filename="../rasters/files.py" />
      <source>The path of “{name}” is too long for this system, with {length} characters: move it to a folder with a short name, near the top of the drive.</source>
      <translation>“{name}”的路径有 {length} 个字符，对本系统来说过长：请将其移到靠近盘符根目录、名称较短的文件夹中。</translation>
    </message>
    <message>
      <location filename="../rasters/files.py" />
      <source>“{path}” cannot be read ({reason}): check the path, or put the file back.</source>
      <translation>无法读取“{path}”（{reason}）：请检查路径，或将文件放回原处。</translation>
    </message>
    <message>
      <location filename="../rasters/files.py" />
      <source>“{path}” cannot be written ({reason}): free some disk space, close any program that has it open, or choose a folder that you may write to.</source>
      <translation>无法写入“{path}”（{reason}）：请释放磁盘空间、关闭占用该文件的程序，或选择有写入权限的文件夹。</translation>
    </message>
    <message>
      <location filename="../rasters/files.py" />
      <source>The path “{path}” is not in UTF-8, which GDAL needs: rename the file or folder.</source>
      <translation>路径“{path}”不是 GDAL 所需的 UTF-8 编码：请重命名该文件或文件夹。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/bundle.py" />
      <source>“{name}” is a damaged or incomplete archive ({reason}): download it again.</source>
      <translation>压缩包“{name}”已损坏或不完整（{reason}）：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/bundle.py" />
      <source>“{name}” holds more than the limit of {size:g} GB or {count:,} files, which no single scene does: unpack it yourself and choose one product.</source>
      <translation>“{name}”的内容超过 {size:g} GB 或 {count:,} 个文件的上限，单景影像不会如此之大：请自行解压并选择其中一个产品。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/containers.py" />
      <source>“{name}” holds several rasters, and is no product that is known here: add the ones that you need to the map, and choose each as the layer of its band.</source>
      <translation>“{name}”包含多个栅格，且不是已知的产品：请将所需栅格添加到地图，并分别选为对应波段的图层。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/containers.py" />
      <source>The axes of “{name}” are in the order {axes}: save it again with y and x last.</source>
      <translation>“{name}”的维度顺序为 {axes}：请将 y 和 x 放在最后并重新保存。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/cresda.py" />
      <source>“{name}” is damaged, so the scene has no place: download or unpack it again.</source>
      <translation>“{name}”已损坏，影像因此没有地理位置：请重新下载或解压。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/cresda.py" />
      <source>“{name}” is missing, so the scene has no place: put that file beside the image. To work with no place, copy the image alone under a name of your own.</source>
      <translation>缺少“{name}”，因此该景没有地理位置：请把该文件放在影像旁边。若要在没有位置的情况下处理，请单独复制影像并自行改名。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/driver.py" />
      <source>“{name}” is packed with {encoding}, which needs an HDF4 driver that this QGIS lacks: download the product as NASA made it, or repack it with deflate.</source>
      <translation>“{name}”采用 {encoding} 压缩，需要 HDF4 驱动，而此 QGIS 没有该驱动：请下载 NASA 的原始产品，或用 deflate 重新压缩。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/elements.py" />
      <source>it ends too early</source>
      <translation>文件提前结束</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/elements.py" />
      <source>it ends in zeros, as a download that stopped does</source>
      <translation>文件末尾全为零，像是下载中断</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/elements.py" />
      <source>its blocks form a loop</source>
      <translation>数据块构成循环</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/elements.py" />
      <source>it claims more data than it holds</source>
      <translation>声明的数据量超过实际内容</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/elements.py" />
      <source>its structure is corrupt</source>
      <translation>结构已损坏</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/file.py" />
      <source>“{name}” is damaged, incomplete or not an HDF4 file ({reason}): download it again.</source>
      <translation>“{name}”已损坏、不完整或不是 HDF4 文件（{reason}）：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/file.py" />
      <source>The map grid of “{name}” ({projection}) is damaged or not known here: order it again in geographic, UTM, sinusoidal or polar stereographic coordinates.</source>
      <translation>“{name}”的地图网格（{projection}）已损坏或无法识别：请按地理坐标、UTM、正弦投影或极射赤面投影重新订购。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/storage.py" />
      <source>its compressed data are corrupt</source>
      <translation>压缩数据已损坏</translation>
    </message>
    <message>
      <location filename="../rasters/formats/hdf4/storage.py" />
      <source>it keeps its data in other files</source>
      <translation>数据保存在其他文件中</translation>
    </message>
    <message>
      <location filename="../rasters/formats/netcdf.py" />
      <source>“{name}” ends in zeros, as a stopped download does: download it again.</source>
      <translation>“{name}”以零结尾，像是下载中断所致：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/netcdf.py" />
      <source>“{name}” has an array far larger than any granule's: download it again.</source>
      <translation>“{name}”中有数组远大于任何数据块应有的大小：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/raster.py" />
      <source>“{name}” has {count:,} bands, past the limit of {limit:,}: export the bands that you need, with one date in each file.</source>
      <translation>“{name}”有 {count:,} 个波段，超过 {limit:,} 个的上限：请导出所需的波段，每个文件只含一个日期。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/raster.py" />
      <source>“{name}” holds complex numbers: choose an optical image.</source>
      <translation>“{name}”含有复数：请选择光学影像。</translation>
    </message>
    <message>
      <location filename="../rasters/formats/remote.py" />
      <source>“{name}” has {size}, and cannot be read in parts: download it yourself.</source>
      <translation>“{name}”有 {size}，且无法分段读取：请自行下载。</translation>
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{name}” cannot be read from its server ({reason}): check the address and your connection, and try again.</source>
      <translation>无法从服务器读取“{name}”（{reason}）：请检查地址和网络连接后重试。</translation>
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{path}” does not exist: check the path, or put the file back.</source>
      <translation>“{path}”不存在：请检查路径，或将文件放回原处。</translation>
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{name}” reads a file that is gone ({reason}): put the file back.</source>
      <translation>“{name}”所读取的文件已不存在（{reason}）：请将该文件放回原处。</translation>
    </message>
    <message>
      <location filename="../rasters/gdal_calls.py" />
      <source>“{name}” is damaged, incomplete or not a raster ({reason}): download or export it again.</source>
      <translation>“{name}”已损坏、不完整或不是栅格（{reason}）：请重新下载或导出。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/align.py" />
      <source>“{name}” is {width} × {height} pixels, the image is {wanted_width} × {wanted_height}, and one has no georeferencing to line them up by: georeference both, or use files of one size.</source>
      <translation>“{name}”为 {width} × {height} 像元，影像为 {wanted_width} × {wanted_height} 像元，且其中之一没有地理参考，无法对齐：请对两者进行地理配准，或使用大小相同的文件。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/align.py" />
      <source>“{name}” does not overlap the image: choose a layer of the same place, and check the CRS of both.</source>
      <translation>“{name}”与影像不重叠：请选择同一地区的图层，并检查两者的坐标参照系。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/area.py" />
      <source>The image has no place on the map: georeference it, or leave the study area blank.</source>
      <translation>影像没有地理位置：请先配准到地图，或将研究区留空。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/area.py" />
      <source>The study area does not overlap the scene: check its place and CRS.</source>
      <translation>研究区与影像不重叠：请检查其位置和坐标系。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/area.py" />
      <source>The result would be {width:,} × {height:,} pixels, past the limit of {limit:,}: set a study area. Many dates take the finest pixels among them, so leave out any that is far finer than the rest.</source>
      <translation>结果将有 {width:,} × {height:,} 个像元，超过 {limit:,} 的上限：请设置研究区。多个日期会采用其中最精细的像元，因此请去掉远比其他日期精细的影像。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/crs.py" />
      <source>The CRS “{crs}” is not known: choose one such as EPSG:32651.</source>
      <translation>无法识别坐标参照系“{crs}”：请另选一个，例如 EPSG:32651。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/crs.py" />
      <source>No conversion is known between the two CRSs: check the CRS of each layer.</source>
      <translation>两个坐标参照系之间没有已知的转换：请检查各图层的坐标参照系。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/land.py" />
      <source>The land cannot be taken out of the zones ({reason}): fix their geometries.</source>
      <translation>无法从分区中扣除陆地（{reason}）：请修复其几何图形。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/land.py" />
      <source>The land covers all the zones: check which layer is which.</source>
      <translation>陆地覆盖了所有分区：请检查两个图层是否选反。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/polygons.py" />
      <source>The layer holds no polygons: draw some, or choose another.</source>
      <translation>图层中没有多边形：请绘制多边形，或另选图层。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/polygons.py" />
      <source>A polygon has the class “{value}”: use clear, cloud, shadow or snow, or 0, 1, 2 or 3.</source>
      <translation>有多边形的类别为“{value}”：请使用 clear、cloud、shadow、snow，或 0、1、2、3。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/polygons.py" />
      <source>The polygons do not overlap the image: check their place and the CRS of both.</source>
      <translation>多边形与影像不重叠：请检查多边形的位置及两者的坐标参照系。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/sensor_model.py" />
      <source>The image's RPCs or control points give it no place.</source>
      <translation>影像的 RPC 或控制点无法确定其位置。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/target_grid.py" />
      <source>The image has no place on the map: leave the CRS, resolution and area blank.</source>
      <translation>影像没有地理位置：请将坐标参照系、分辨率和范围留空。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/target_grid.py" />
      <source>The grid would be {width} × {height} pixels, past the limit of {limit:,}: choose a coarser resolution or a smaller area.</source>
      <translation>网格将达 {width} × {height} 像元，超过上限 {limit:,}：请降低分辨率或缩小范围。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/target_grid.py" />
      <source>The resolution must be above 0: give a pixel size, or leave it blank.</source>
      <translation>分辨率必须大于 0：请输入像元大小，或留空。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/target_grid.py" />
      <source>The resolution is taken as metres, since the CRS is in degrees.</source>
      <translation>坐标参照系以度为单位，分辨率数值按米处理。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/target_grid.py" />
      <source>That CRS would tear or greatly stretch this scene, as happens near a pole or the date line: leave the CRS blank, or give a small extent.</source>
      <translation>该坐标参照系会使影像断裂或严重变形（常见于极点或日界线附近）：请将坐标参照系留空，或指定较小的范围。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/union.py" />
      <source>“{name}” lies far from the other dates: set a study area around the place that you want, leave it out, or check its CRS.</source>
      <translation>“{name}”与其他日期相距很远：请在所需地点周围设置研究区、将其去掉，或检查其坐标系。</translation>
    </message>
    <message>
      <location filename="../rasters/grids/zones.py" />
      <source>The zones have no place on the Earth: set their layer's CRS.</source>
      <translation>分区无法定位到地球上：请设置其图层的坐标系。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/date_input.py" />
      <source>a quality layer or a mask</source>
      <translation>质量图层或掩膜</translation>
    </message>
    <message>
      <location filename="../rasters/intake/date_input.py" />
      <source>a colour picture</source>
      <translation>彩色图片</translation>
    </message>
    <message>
      <location filename="../rasters/intake/date_input.py" />
      <source>a single band</source>
      <translation>单个波段</translation>
    </message>
    <message>
      <location filename="../rasters/intake/date_input.py" />
      <source>a result of Unclouded</source>
      <translation>Unclouded 的结果</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>A file is passed over. {reason}</source>
      <translation>已跳过一个文件。{reason}</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>Give from 1 to {most} reference images of other dates.</source>
      <translation>请提供 1 到 {most} 幅其他时相的参考影像。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>{count} dates were found: give from 1 to {most} images of one place.</source>
      <translation>找到 {count} 个时相：请提供同一地点的 1 到 {most} 幅影像。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>All the dates are read as {day}. If a name holds two dates, the earlier is taken: rename the files if that is wrong.</source>
      <translation>所有日期都被读作 {day}。名称中若有两个日期，则取较早的一个：如果不对，请重命名文件。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>“{name}” is passed over: it lies outside the study area.</source>
      <translation>已跳过“{name}”：它位于研究区之外。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/dates.py" />
      <source>The reference is the cloudy image itself: choose another date.</source>
      <translation>参考影像就是有云影像本身：请选择其他时相。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/listing.py" />
      <source>The files hold one band each, and their names do not say which: end the names like _red.tif and _nir.tif, or like _B04.tif, or stack each date's bands into one file. If they hold an index such as NDVI, give a mask for each.</source>
      <translation>每个文件只有一个波段，且名称未说明是哪个波段：请让名称以 _red.tif、_nir.tif 或 _B04.tif 之类结尾，或将每个日期的波段叠合为一个文件。若文件是 NDVI 等指数，请为每个文件提供掩膜。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/listing.py" />
      <source>“{name}” is passed over: it is {kind}.</source>
      <translation>已跳过“{name}”：它是{kind}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/masks.py" />
      <source>There are {masks} masks for {images} dates: give one for each, or none.</source>
      <translation>{images} 个日期却有 {masks} 个掩膜：请每个日期给一个，或者都不给。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/masks.py" />
      <source>“{name}” is masked by “{mask}”.</source>
      <translation>“{name}”使用掩膜“{mask}”。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/masks.py" />
      <source>The masks are paired with the dates by their names and days, and not in the order given.</source>
      <translation>掩膜按其名称和日期与各期影像配对，而不是按给出的顺序。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>These dates are taken to be under cloud: {names}. If they only hold Sentinel-2's offset of 1000, set the offset (OFFSET) to -0.1.</source>
      <translation>以下日期被视为有云覆盖：{names}。如果它们只是含有 Sentinel-2 的 1000 偏移量，请将偏移量（OFFSET）设为 -0.1。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>Going by the other dates, these hold Sentinel-2's offset of 1000, which is taken off: {names}. If they do not, set the offset (OFFSET) to 0.</source>
      <translation>根据其他日期判断，以下日期含有 Sentinel-2 的 1000 偏移量，已予扣除：{names}。若并非如此，请将偏移量（OFFSET）设为 0。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>These dates may hold the offset of 1000 that Sentinel-2 has had since 2022, or may just be hazy or bright: {names}. If they hold it, set the offset (OFFSET) to -0.1, and it is taken off these dates only. If they are right as they are, set the offset to 0.</source>
      <translation>以下日期可能含有 Sentinel-2 自 2022 年起加入的 1000 偏移量，也可能只是有霾或地面较亮：{names}。若含有该偏移量，请将偏移量（OFFSET）设为 -0.1，届时只从这些日期中扣除。若数值本身无误，请将偏移量设为 0。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>Take the offset off</source>
      <translation>扣除偏移量</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>Leave them as they are</source>
      <translation>保持不变</translation>
    </message>
    <message>
      <location filename="../rasters/intake/offsets.py" />
      <source>These dates show no sign of the offset, so it is not taken off them: {names}.</source>
      <translation>以下日期没有含该偏移量的迹象，因此未予扣除：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/overpasses.py" />
      <source>“{name}” is passed over: it is another version of “{other}”.</source>
      <translation>已跳过“{name}”：它是“{other}”的另一版本。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/overpasses.py" />
      <source>These are of one overpass, and count as one date: {names}.</source>
      <translation>以下文件属于同一次过境，计为一个日期：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/shapes.py" />
      <source>The radius must be from 0 to {most:,} metres.</source>
      <translation>半径必须在 0 到 {most:,} 米之间。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/shapes.py" />
      <source>These zones are neither polygons nor points, so their rows are empty: {names}.</source>
      <translation>这些分区既不是面也不是点，因此其各行为空：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/shapes.py" />
      <source>A shape cannot be mended ({reason}): run “Fix geometries” on its layer.</source>
      <translation>有一个图形无法修复（{reason}）：请对其图层运行“修正几何图形”。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/shapes.py" />
      <source>{count} shapes cross or overlap themselves, and are mended so that all ground inside them counts once: {names}.</source>
      <translation>{count} 个图形自相交或自重叠，已修复，其内部的地面只计一次：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/shapes.py" />
      <source>Several zones share a name, so they are numbered: {names}.</source>
      <translation>多个分区同名，因此已加编号：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/side_files.py" />
      <source>“{name}” holds one band, in which no cloud can be found: put its quality layer beside it, with the same day in its name, or give a mask for each date.</source>
      <translation>“{name}”只有一个波段，无法从中检测云：请将其质量图层放在旁边并使文件名含相同日期，或为每个日期提供掩膜。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/side_files.py" />
      <source>{count} dates come with their provider's cloud mask. To use those in place of the detector, switch on “Use the providers' masks” (USE_QUALITY).</source>
      <translation>{count} 个日期附带数据提供方的云掩膜。若要用它们代替检测器，请开启“使用提供方的掩膜”（USE_QUALITY）。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/side_files.py" />
      <source>“{name}” is masked by its own quality band.</source>
      <translation>“{name}”使用其自带的质量波段作为掩膜。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/side_files.py" />
      <source>“{name}” comes with no cloud mask, so its cloud is detected.</source>
      <translation>“{name}”没有附带云掩膜，因此检测其中的云。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/units.py" />
      <source>Going by their values, these hold an index × 10000, and are read so: {names}.</source>
      <translation>从数值看，这些文件存的是指数 × 10000，已按此读取：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/intake/units.py" />
      <source>The units of the reference “{name}” are in doubt. It is read with: {answer}.</source>
      <translation>参考影像“{name}”的单位存疑。现按以下方式读取：{answer}。</translation>
    </message>
    <message>
      <location filename="../rasters/reading/mask_file.py" />
      <source>has {count} bands</source>
      <translation>有 {count} 个波段</translation>
    </message>
    <message>
      <location filename="../rasters/reading/mask_file.py" />
      <source>“{name}” is read as: {codes}.</source>
      <translation>“{name}”的读取方式：{codes}。</translation>
    </message>
    <message>
      <location filename="../rasters/reading/mask_file.py" />
      <source>0 is tagged as no data in “{name}”, and is taken as clear.</source>
      <translation>“{name}”中的 0 被标记为无数据，现按晴空处理。</translation>
    </message>
    <message>
      <location filename="../rasters/reading/mask_file.py" />
      <source>“{name}” {cause}, so it is not a mask: use one band of 0 clear, 1 cloud, 2 shadow, 3 snow and 255 no data, or set “Mask codes” (MASK_CODES) to the tool that made it.</source>
      <translation>“{name}”{cause}，因此不是掩膜：请使用单个波段（0 晴空，1 云，2 云影，3 雪，255 无数据），或将“掩膜编码”（MASK_CODES）设为生成它的工具。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/date.py" />
      <source>a catalogue's date</source>
      <translation>目录中的一个日期</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/providers.py" />
      <source>“{address}” gave no token for its files: try again later.</source>
      <translation>“{address}”没有提供访问其文件的令牌：请稍后重试。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>“{address}” is not a catalogue's address: give one that starts with https://.</source>
      <translation>“{address}”不是目录的地址：请给出以 https:// 开头的地址。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>“{address}” cannot be searched: give the first page of a STAC API, not a static catalogue or a collection.</source>
      <translation>无法检索“{address}”：请给出 STAC API 的首页，而不是静态目录或某个数据集。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>{count} of the catalogue's scenes have no date, and are left out.</source>
      <translation>目录中有 {count} 景没有日期，已略去。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>The catalogue found {matched:,.0f} scenes, and gave only {count:,}. Some dates may be missing: search again, with a shorter period.</source>
      <translation>目录找到 {matched:,.0f} 景，但只返回了 {count:,} 景。可能缺少某些日期：请缩短时段后重新搜索。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>“{address}” answered with an error ({reason}): try again later.</source>
      <translation>“{address}”返回了错误（{reason}）：请稍后重试。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>“{address}” has no collection “{name}”: check the name, or choose another catalogue. Landsat, HLS and MODIS are open on the Planetary Computer.</source>
      <translation>“{address}”没有数据集“{name}”：请检查名称，或另选目录。Planetary Computer 上的 Landsat、HLS 和 MODIS 是开放的。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>The pages of “{address}” do not end: try a shorter period.</source>
      <translation>“{address}”的结果页没有尽头：请缩短时段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/search.py" />
      <source>The search finds {count:,.0f} scenes or more, past the limit of {most:,}: choose a shorter period or a smaller area.</source>
      <translation>检索到至少 {count:,.0f} 景，超过 {most:,} 景的上限：请缩短时段或缩小区域。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>“{name}” has no place on the map, or lacks a band that the catalogue lists.</source>
      <translation>“{name}”没有地理位置，或缺少目录中列出的波段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>The catalogue does not say how the numbers of “{name}” become reflectance: download the scene yourself, and give its scale.</source>
      <translation>目录没有说明如何把“{name}”的数值换算为反射率：请自行下载该景，并给出比例系数。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>The catalogue gives “{name}” no scale, and its other bands different ones.</source>
      <translation>目录未给出“{name}”的比例系数，而其他波段的比例系数又各不相同。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>This collection's files are in cloud storage that needs an account and a payment: use the Planetary Computer, where Landsat and Sentinel-2 Level-2A are open.</source>
      <translation>该数据集的文件存放在需要账号和付费的云存储中：请使用 Planetary Computer，其 Landsat 和 Sentinel-2 Level-2A 是开放的。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>The catalogue gives no http or https address for a file, so it is not read.</source>
      <translation>目录没有给出某个文件的 http 或 https 地址，因此不读取它。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/catalogue/tile.py" />
      <source>The catalogue has no GeoTIFF or JPEG 2000 file of these bands: {roles}.</source>
      <translation>目录中没有这些波段的 GeoTIFF 或 JPEG 2000 文件：{roles}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/describe.py" />
      <source>“{name}” is a mask: choose an image here.</source>
      <translation>“{name}”是掩膜：请在此处选择影像。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/describe.py" />
      <source>“{role}” is not a band role: use one of {roles}.</source>
      <translation>“{role}”不是有效的波段用途：请使用 {roles} 之一。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/describe.py" />
      <source>{refusal} This method also runs without that band: {answer} ({names}).</source>
      <translation>{refusal} 缺少该波段时此方法也能运行：{answer}（{names}）。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/describe.py" />
      <source>{role}: band {number} of {name}; {units} (scale {scale:g}, offset {offset:g})</source>
      <translation>{role}：{name} 的波段 {number}；{units}（比例系数 {scale:g}，偏移量 {offset:g}）</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/bands.py" />
      <source>The file does not say whether it is from Terra or Aqua, so its temperatures are not known: download it again, or give it back its MOD… or MYD… name.</source>
      <translation>文件未说明来自 Terra 还是 Aqua，无法得到温度：请重新下载，或恢复其 MOD… 或 MYD… 文件名。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/cloud_mask.py" />
      <source>a {product} file</source>
      <translation>一个 {product} 文件</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/cloud_mask.py" />
      <source>“{name}” is {kind} in which no pixel is determined: use the granule's MOD35 file.</source>
      <translation>“{name}”是{kind}，其中没有任何已判定的像元：请使用该景的 MOD35 文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/cloud_mask.py" />
      <source>“{name}” holds only the details of MODIS's cloud tests: choose the order's file whose name ends in Cloud_Mask_1.</source>
      <translation>“{name}”只包含 MODIS 各项云检测的细节：请选择该订单中文件名以 Cloud_Mask_1 结尾的文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/geometry.py" />
      <source>“{name}” is not made of whole scans of ten rows: download the whole granule.</source>
      <translation>“{name}”不是由完整的扫描带（每带十行）组成：请下载整景数据。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/geometry.py" />
      <source>“{name}” has no usable {array} array: give the granule's MOD03 or MYD03 file as the geolocation.</source>
      <translation>“{name}”没有可用的 {array} 数组：请指定该景的 MOD03 或 MYD03 文件作为地理定位文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/geometry.py" />
      <source>“{name}” is not the 1 km geolocation of this granule: choose the MOD03 or MYD03 file of the same date and time, or leave it blank.</source>
      <translation>“{name}”不是该景的 1 km 地理定位文件：请选择日期和时间相同的 MOD03 或 MYD03 文件，或留空。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/level1b.py" />
      <source>Band {code}: repaired dead detectors in {share:.1%} of it.</source>
      <translation>波段 {code}：已修复失效探元造成的坏线，占 {share:.1%}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/level1b.py" />
      <source>a MODIS Level-1B granule</source>
      <translation>一景 MODIS 1B 级数据</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/orders.py" />
      <source>a reprojected MODIS Level-1B band</source>
      <translation>一个重投影后的 MODIS 1B 级波段</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/orders.py" />
      <source>“{name}” holds no band that is used here: order MODIS bands 1-8, 20, 26 and 31.</source>
      <translation>“{name}”不含此处用到的任何波段：请订购 MODIS 波段 1-8、20、26 和 31。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/orders.py" />
      <source>“{name}” has lost its calibration: download it again.</source>
      <translation>“{name}”的定标信息已丢失：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/orders.py" />
      <source>“{name}” has no time or place to find the sun from: switch sun correction off.</source>
      <translation>“{name}”缺少推算太阳位置所需的时间或地点：请关闭“太阳高度角校正”。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/recognise.py" />
      <source>“{name}” is a {kind} file, which holds no imagery or cloud mask that is read here: choose a MOD02 or MOD35 swath, a tile of MOD09 or MOD13, or Aqua's MYD equivalent.</source>
      <translation>“{name}”是 {kind} 文件，其中没有可在此读取的影像或云掩膜：请选择 MOD02 或 MOD35 条带、MOD09 或 MOD13 分幅，或 Aqua 对应的 MYD 产品。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/modis/tiles.py" />
      <source>a MODIS surface reflectance tile</source>
      <translation>一幅 MODIS 地表反射率分幅产品</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” names no bands. By their spectra, they are {sensor}'s {codes}.</source>
      <translation>“{name}”没有波段名称。根据光谱，它们是 {sensor} 的 {codes}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” names no bands. By its own name, they are {sensor}'s {codes}.</source>
      <translation>“{name}”未给波段命名。根据文件名，这些波段是 {sensor} 的 {codes}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” has no band {number}: choose one from 1 to {count}.</source>
      <translation>“{name}”没有波段 {number}：请在 1 到 {count} 之间选择。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” is a plain colour picture, with no “{role}” band: get the scene with its infrared bands, or use “Detect clouds automatically”, which needs none.</source>
      <translation>“{name}”是普通彩色图片，没有“{role}”波段：请获取带红外波段的影像，或使用不需要红外波段的“自动云检测”。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>The band names of “{name}” fit {sensors} alike, so its “{role}” band is not known: choose that band yourself.</source>
      <translation>“{name}”的波段名称同时符合 {sensors}，无法确定其“{role}”波段：请手动选择该波段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” has no “{role}” band: import it again with the granule's MOD021KM or 02MOD file beside it, or the order's other bands, under NASA's names.</source>
      <translation>“{name}”没有“{role}”波段：请将该景的 MOD021KM 或 02MOD 文件（或订单中的其他波段）以 NASA 的原始文件名放在同一文件夹中，再重新导入。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>“{name}” has no “{role}” band, as Level-2 products and Landsat 4-7 never do: use “Detect clouds automatically”, which needs none, or choose the band yourself.</source>
      <translation>“{name}”没有“{role}”波段（2 级产品和 Landsat 4-7 均无此波段）：请使用无需该波段的“自动云检测”，或手动选择波段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/naming.py" />
      <source>No band of “{name}” is named as “{role}”: choose that band, or a layer for it.</source>
      <translation>“{name}”中没有名称对应“{role}”的波段：请选择该波段，或为其指定图层。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>a {sensor} scene</source>
      <translation>一景 {sensor} 影像</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>“{name}” is a Zarr store, which needs GDAL 3.4 or later, and this QGIS has {version}: use a newer QGIS, or download the scene as a .SAFE product.</source>
      <translation>“{name}”是 Zarr 存储，需要 GDAL 3.4 或更高版本，而此 QGIS 的版本为 {version}：请使用更新的 QGIS，或下载 .SAFE 格式的产品。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>holds no bands</source>
      <translation>不含任何波段</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>lacks some of its pixels</source>
      <translation>缺少部分像元</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>has no place on the map</source>
      <translation>没有地理位置</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>has no usable {key}</source>
      <translation>没有可用的 {key}</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/eopf.py" />
      <source>The Zarr store “{name}” {cause}: download it again, with all its hidden files.</source>
      <translation>Zarr 存储“{name}”{cause}：请连同所有隐藏文件重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gaofen.py" />
      <source>The {count} bands of “{name}” are not those of a known colour camera: choose the scene's multispectral file, or give this one to a detector and choose its bands.</source>
      <translation>“{name}”的 {count} 个波段不属于已知的多光谱相机：请选择该景的多光谱文件，或将此文件交给检测工具并指定波段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gaofen.py" />
      <source>“{name}” has {count} bands: give a gain above 0, and any bias, for each in turn.</source>
      <translation>“{name}”有 {count} 个波段：请依次为每个波段给出大于 0 的增益，以及偏置（如有）。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gaofen.py" />
      <source>“{name}” is reflectance already: leave the gains blank.</source>
      <translation>“{name}”已经是反射率：请将增益留空。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gaofen.py" />
      <source>The day or the sun of “{name}” is not known, so gains give no reflectance: put its .xml and .rpb files beside it, or leave the gains blank.</source>
      <translation>“{name}”的日期或太阳位置未知，无法由增益得到反射率：请将其 .xml 和 .rpb 文件放在旁边，或将增益留空。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gridded.py" />
      <source>“{name}” has been converted already, so the metadata beside it no longer applies: move the band files to a folder of their own, and import that.</source>
      <translation>“{name}”已被换算过，旁边的元数据不再适用：请将波段文件移到单独的文件夹后再导入。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gridded.py" />
      <source>Decoding {scheme}.</source>
      <translation>正在解码 {scheme}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gridded.py" />
      <source>No band file of “{name}” was found: put the band files beside the metadata, under the names that they were downloaded with.</source>
      <translation>未找到“{name}”的任何波段文件：请将波段文件与元数据放在同一文件夹，并保持下载时的文件名。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/gridded.py" />
      <source>These bands are missing and left out: {codes}.</source>
      <translation>以下波段缺失，已略去：{codes}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/landsat.py" />
      <source>“{name}” is not of Landsat 4-9's TM, ETM+ or OLI: choose a scene from those.</source>
      <translation>“{name}”不是 Landsat 4-9 的 TM、ETM+ 或 OLI 影像：请选择这些传感器的影像。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/landsat.py" />
      <source>Band {code} has a gain of zero in this product, so it is left out.</source>
      <translation>此产品中波段 {code} 的增益为零，已将其略去。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/lone_quality.py" />
      <source>a {scheme} quality band</source>
      <translation>一个 {scheme} 质量波段</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/metadata.py" />
      <source>is cut short or garbled</source>
      <translation>不完整或内容错乱</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/metadata.py" />
      <source>The metadata file “{name}” {cause}: download it again.</source>
      <translation>元数据文件“{name}”{cause}：请重新下载。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>These files are left out, as their bands are not known by name: {names}.</source>
      <translation>以下文件的波段无法按名称识别，已略去：{names}。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>a set of {sensor} bands</source>
      <translation>一组 {sensor} 波段</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>a set of bands</source>
      <translation>一组波段</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>The band numbers of “{name}” fit no sensor that is known here.</source>
      <translation>“{name}”的波段编号不符合任何已知的传感器。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>The band numbers of “{name}” fit {sensors} alike: set “Sensor” (SENSOR).</source>
      <translation>“{name}”的波段编号同时符合 {sensors}：请设置“传感器”（SENSOR）。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>For another sensor, say which band is which (BAND_ROLES), as in blue=5, green=6, red=7, nir=8. “Import satellite product” has both fields, if this tool has not.</source>
      <translation>如为其他传感器，请指明波段对应关系（BAND_ROLES），例如 blue=5, green=6, red=7, nir=8。若本工具没有这两项，可使用“导入卫星产品”。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/plain.py" />
      <source>a file of several dates</source>
      <translation>含多个日期的文件</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/product.py" />
      <source>“{name}” is {kind}, which holds no imagery: run “Decode quality band” on it, or import the product that has the scene's bands.</source>
      <translation>“{name}”是{kind}，不含影像：请对其运行“解码质量波段”，或导入含有该景波段的产品。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/product.py" />
      <source>“{name}” was taken at night, so it has no reflectance: choose a daytime scene.</source>
      <translation>“{name}”为夜间成像，没有反射率：请选择白天的影像。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/product.py" />
      <source>“{name}” is {kind} with no quality band that can be decoded: use a MOD35, MOD09, Landsat Collection or Sentinel-2 L2A product, or run “Detect clouds automatically”.</source>
      <translation>“{name}”是{kind}，没有可解码的质量波段：请使用 MOD35、MOD09、Landsat Collection 或 Sentinel-2 L2A 产品，或运行“自动云检测”。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/products/sentinel2.py" />
      <source>“{name}” holds several tiles: download the one that you need as its own product.</source>
      <translation>“{name}”含有多个分幅：请将所需分幅作为单独的产品下载。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” holds several scenes: choose the metadata file of one.</source>
      <translation>“{name}”含有多景影像：请选择其中一景的元数据文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” holds several images: unpack it if need be, and choose one .tiff file.</source>
      <translation>“{name}”包含多幅影像：必要时先解压，再选择其中一个 .tiff 文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” holds the bands of several scenes: choose any band file of one.</source>
      <translation>“{name}”含有多景影像的波段：请选择其中一景的任一波段文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” holds no Landsat MTL or Sentinel-2 MTD_MSIL file, and no band files with names like B04.tif: choose a whole product as it was downloaded.</source>
      <translation>“{name}”中没有 Landsat MTL 或 Sentinel-2 MTD_MSIL 文件，也没有名称类似 B04.tif 的波段文件：请选择下载所得的完整产品。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” is not a MODIS, VIIRS, Landsat, Sentinel-2 or Gaofen product, or is damaged: choose one as it was downloaded.</source>
      <translation>“{name}”不是 MODIS、VIIRS、Landsat、Sentinel-2 或高分产品，或已损坏：请选择下载所得的原始产品。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/recognise.py" />
      <source>“{name}” is a plain raster, with no product metadata and no band named as a quality band: put it back beside its MTL or MTD file or, if it holds reflectance already, give it straight to a detector. Another tool's mask goes straight into any mask input, with “Mask codes”.</source>
      <translation>“{name}”是普通栅格，没有产品元数据，也没有名为质量波段的波段：请将其放回 MTL 或 MTD 文件旁；如果它已是反射率，可直接交给检测工具。其他工具生成的掩膜可直接用于任何掩膜输入，并设置“掩膜编码”。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/geometry.py" />
      <source>{count} scans had no good position and were placed between their neighbours.</source>
      <translation>{count} 个扫描带没有可靠的位置，已置于相邻扫描带之间。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/geometry.py" />
      <source>An image in sensor rows and columns cannot be clipped: switch that option off, or leave the study area blank.</source>
      <translation>保留传感器行列的影像无法裁剪：请关闭该选项，或将研究区留空。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/granule.py" />
      <source>The {part} of “{name}” is not as in a Level-1B file: download the granule again.</source>
      <translation>“{name}”的 {part} 与 1B 级文件不符：请重新下载该景数据。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/granule.py" />
      <source>Bands are also taken from “{name}”.</source>
      <translation>同时使用“{name}”中的波段。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/granule.py" />
      <source>“{name}” covers another area, so it is left out.</source>
      <translation>“{name}”覆盖的是另一区域，未予使用。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/swaths/granule.py" />
      <source>“{name}” holds no band that is used here: download the whole granule.</source>
      <translation>“{name}”中没有可用的波段：请下载完整的一景数据。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/tags.py" />
      <source>The sun is too low in {percent:.0f}% of the pass, which is no data. Shares of cloud are of the rest.</source>
      <translation>此次过境有 {percent:.0f}% 的区域太阳过低，记为无数据。云量按其余部分计算。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/viirs/geometry.py" />
      <source>“{name}” is not the geolocation of this granule: choose the 03MOD or 03IMG file of the same satellite, date and time.</source>
      <translation>“{name}”不是该景的地理定位文件：请选择同一卫星、同一日期和时刻的 03MOD 或 03IMG 文件。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/viirs/level1b.py" />
      <source>“{name}” holds no VIIRS bands: choose the granule's 02MOD or 02IMG file, with its 03 file beside it.</source>
      <translation>“{name}”中没有 VIIRS 波段：请选择该景的 02MOD 或 02IMG 文件，并将其 03 文件放在同一文件夹中。</translation>
    </message>
    <message>
      <location filename="../rasters/sources/viirs/level1b.py" />
      <source>a VIIRS Level-1B granule</source>
      <translation>一景 VIIRS 1B 级数据</translation>
    </message>
    <message>
      <location filename="../rasters/sources/viirs/level1b.py" />
      <source>“{name}” has no latitudes or longitudes: put the granule's 03MOD or 03IMG file beside it, or give that as the geolocation.</source>
      <translation>“{name}”没有经纬度：请将该景的 03MOD 或 03IMG 文件放在同一文件夹中，或将其指定为地理定位文件。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>The shapes have no field “{field}”: choose one of {fields}, or leave it blank.</source>
      <translation>图形没有字段“{field}”：请从 {fields} 中选择一个，或留空。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>“{name}” cannot be read as shapes ({reason}): choose a vector file or a CSV.</source>
      <translation>无法将“{name}”读作图形（{reason}）：请选择矢量文件或 CSV。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>The coordinates in “{name}” cannot be read: write them as plain numbers, like -8.99.</source>
      <translation>无法读取“{name}”中的坐标：请写成普通数字，如 -8.99。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>“{name}” holds no shapes: choose a layer of polygons or points. A CSV must be saved as UTF-8, and its first row must name columns of longitude and latitude.</source>
      <translation>“{name}”不含图形：请选择面图层或点图层。CSV 须以 UTF-8 保存，且第一行须有“经度”和“纬度”列名。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>“{name}” has the layers {layers}: add it to the project and choose one of them, or end its path like {name}|layername={first}.</source>
      <translation>“{name}”含有图层 {layers}：请将其加入工程并选择其中一个，或把路径写成 {name}|layername={first} 的形式。</translation>
    </message>
    <message>
      <location filename="../rasters/vectors.py" />
      <source>The shapes' names cannot be read, as their encoding is not known. For a Shapefile, put a text file beside it that has its name, ends in .cpg and holds the encoding, such as GBK. Save a CSV as UTF-8. Or set the layer's “Data source encoding” in QGIS.</source>
      <translation>编码未知，无法读取图形的名称。对于 Shapefile，请在旁边放一个同名、以 .cpg 结尾的文本文件，写上编码，如 GBK。CSV 请以 UTF-8 保存。也可以在 QGIS 中设置图层的“数据源编码”。</translation>
    </message>
    <message>
      <location filename="../rasters/web/remote_file.py" />
      <source>“{name}” changed on its server while it was read: try again.</source>
      <translation>读取期间，服务器上的“{name}”发生了变化：请重试。</translation>
    </message>
    <message>
      <location filename="../rasters/web/remote_file.py" />
      <source>“{name}” is incomplete on its server: try again later, or use another file.</source>
      <translation>服务器上的“{name}”不完整：请稍后重试，或改用其他文件。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>The answer from “{address}” is not a catalogue's: check the address, and whether your network wants you to sign in.</source>
      <translation>“{address}”的应答不是来自目录：请检查地址，以及所在网络是否要求登录。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” is not followed: only http and https addresses are.</source>
      <translation>不访问“{address}”：只访问 http 和 https 地址。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>The answer from “{address}” is past the limit of {size}: check the address.</source>
      <translation>“{address}”的应答超过 {size} 的上限：请检查地址。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” redirects without end: it may need a login.</source>
      <translation>“{address}”不断重定向：它可能需要登录。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” cannot be reached ({reason}): check the address, your connection and your proxy, and try again.</source>
      <translation>无法连接“{address}”（{reason}）：请检查地址、网络连接和代理后重试。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” needs an account, or its link has expired (HTTP {status}): give a login or a new link, or use an open catalogue.</source>
      <translation>“{address}”需要账号，或其链接已过期（HTTP {status}）：请提供登录信息或新链接，或使用开放的目录。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” needs a payment (HTTP {status}): use an open catalogue.</source>
      <translation>“{address}”需要付费（HTTP {status}）：请使用开放的目录。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>“{address}” is not on the server (HTTP {status}): check the address.</source>
      <translation>服务器上没有“{address}”（HTTP {status}）：请检查地址。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>The server of “{address}” is busy or failing (HTTP {status}): try again later.</source>
      <translation>“{address}”的服务器繁忙或出错（HTTP {status}）：请稍后重试。</translation>
    </message>
    <message>
      <location filename="../rasters/web/session.py" />
      <source>The server refused the request for “{address}” (HTTP {status}): check it.</source>
      <translation>服务器拒绝了对“{address}”的请求（HTTP {status}）：请检查该地址。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/databases.py" />
      <source>“{path}” already holds layers, which would all be lost if it were replaced: give the result a file of its own.</source>
      <translation>“{path}”中已有图层，替换该文件会使它们全部丢失：请为结果另选一个单独的文件。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/drivers.py" />
      <source>A “.{extension}” file cannot hold the result unchanged: end the name in .tif.</source>
      <translation>“.{extension}”文件无法原样保存结果：请以 .tif 作为扩展名。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/drivers.py" />
      <source>The {format} format cannot hold {type} values: end the name in .tif.</source>
      <translation>{format} 格式无法保存 {type} 类型的值：请以 .tif 作为扩展名。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/drivers.py" />
      <source>The {format} format cannot hold the result's {count} bands: end the name in .tif.</source>
      <translation>{format} 格式无法保存结果的 {count} 个波段：请以 .tif 作为扩展名。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/layers.py" />
      <source>End the file's name in one of these: {endings}.</source>
      <translation>文件名须以下列之一结尾：{endings}。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/staging.py" />
      <source>The output “{path}” is also an input: choose another name.</source>
      <translation>输出“{path}”同时也是输入：请改用其他名称。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/staging.py" />
      <source>Two outputs are both named “{path}”: give each its own name.</source>
      <translation>两个输出都名为“{path}”：请分别命名。</translation>
    </message>
    <message>
      <location filename="../rasters/writing/writer.py" />
      <source>Only a GeoTIFF keeps RPCs and control points: end the name in .tif.</source>
      <translation>只有 GeoTIFF 能保留 RPC 和控制点：请以 .tif 结尾。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>It is skipped, as it has no data in the region.</source>
      <translation>该景在此区域内没有数据，已跳过。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>The work on it broke off ({reason}): run again to retry.</source>
      <translation>处理中断（{reason}）：请再次运行以重试。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>{scene}: {cloud:.1f}% cloud.</source>
      <translation>{scene}：云量 {cloud:.1f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>Going by the other dates, it holds Sentinel-2's offset of 1000, which is taken off.</source>
      <translation>从其他日期看，它含有 Sentinel-2 的 1000 偏移量，已将其扣除。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>The image has no CRS to place the region by: georeference it.</source>
      <translation>影像没有坐标参照系，无法定位区域：请先进行地理配准。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/scene.py" />
      <source>Every pixel is no data: check the bands and their no-data value.</source>
      <translation>所有像元均为无数据：请检查波段及其无数据值。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>The clearest come first. Cloud is yellow, shadow purple and snow blue.</source>
      <translation>最晴朗的排在最前。黄色为云，紫色为云影，蓝色为雪。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>The table of all scenes</source>
      <translation>所有影像的表格</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Mask</source>
      <translation>掩膜</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Masked image</source>
      <translation>掩膜后影像</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>cloud {cloud:.1f}%, shadow {shadow:.1f}%, snow {snow:.1f}%</source>
      <translation>云 {cloud:.1f}%，云影 {shadow:.1f}%，雪 {snow:.1f}%</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>({low_sun:.0f}% of the pass is too dark)</source>
      <translation>（此次过境有 {low_sun:.0f}% 过暗）</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Not processed</source>
      <translation>未处理</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Scene</source>
      <translation>影像</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Reason</source>
      <translation>原因</translation>
    </message>
    <message>
      <location filename="../jobs/archive/summary.py" />
      <source>Scenes by cloud cover</source>
      <translation>按云量排序的影像</translation>
    </message>
    <message>
      <location filename="../jobs/archive/sweep.py" />
      <source>The results would land among the scenes: choose another folder.</source>
      <translation>结果将与影像混在一起：请另选文件夹。</translation>
    </message>
    <message>
      <location filename="../jobs/archive/sweep.py" />
      <source>“{path}” holds no products or rasters: choose another folder.</source>
      <translation>“{path}”中没有产品或栅格：请另选文件夹。</translation>
    </message>
    <message>
      <location filename="../jobs/batch.py" />
      <source>{total} scenes, of which {count} are new or changed.</source>
      <translation>共 {total} 景，其中 {count} 景为新增或已更改。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/calibrate.py" />
      <source>Balanced accuracy on ground left out of the fit: {before:.1%} before, {after:.1%} after.</source>
      <translation>未参与拟合区域的平衡精度：校准前 {before:.1%}，校准后 {after:.1%}。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/calibrate.py" />
      <source>Fitting did no better on unseen ground, so the thresholds are unchanged.</source>
      <translation>拟合未能改善未参与拟合区域的结果，因此阈值保持不变。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/calibrate.py" />
      <source>Calibration needs examples of both cloud and clear ground: mark more of each, or check the polygons' class field.</source>
      <translation>校准需要云和晴空地表两类样本：请各多标记一些，或检查多边形的类别字段。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It is for “{method}”: use it with that method.</source>
      <translation>它适用于“{method}”：请配合该方法使用。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>{reason}: check the path.</source>
      <translation>{reason}：请检查路径。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>The preset “{name}” cannot be used. {reason}</source>
      <translation>无法使用预设“{name}”。{reason}</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It is not valid JSON ({reason}): mend it, or save it again.</source>
      <translation>它不是有效的 JSON（{reason}）：请修正或重新保存。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It was not saved by Unclouded: choose a preset file.</source>
      <translation>它不是由 Unclouded 保存的：请选择预设文件。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It is from a later version: update the plugin.</source>
      <translation>它来自更高的版本：请更新插件。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>Its “version” is {value}: set it to {version}.</source>
      <translation>其“version”为 {value}：请设为 {version}。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>Its “method” is {value}: set it to one of {methods}.</source>
      <translation>其“method”为 {value}：请设为 {methods} 之一。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>Its “settings” are not names and values in braces: save it again.</source>
      <translation>其“settings”不是花括号中的名称和数值：请重新保存。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It has an unknown setting “{name}”: correct or remove it.</source>
      <translation>它含有未知设置“{name}”：请更正或删除。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/presets.py" />
      <source>It has “{name}” twice: remove one.</source>
      <translation>其中“{name}”出现了两次：请删除一个。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/segment.py" />
      <source>Grey level is band {band} × {scale:g} + {offset:g}.</source>
      <translation>灰度 = 波段 {band} × {scale:g} + {offset:g}。</translation>
    </message>
    <message>
      <location filename="../jobs/detecting/segment.py" />
      <source>All pixels fall in one class: give the thresholds as grey levels, from 0 to 1.</source>
      <translation>所有像元都落入同一类别：请以 0 到 1 的灰度值给出阈值。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/cloud_free.py" />
      <source>The picture is of “{name}”, the date nearest to {day} that shows some ground.</source>
      <translation>图像取自“{name}”，它是离 {day} 最近且能看到地面的日期。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/cloud_free.py" />
      <source>Its cloud is filled from: {names}.</source>
      <translation>其云区由这些日期填补：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>There is no study area: give a rectangle, such as the map view, or polygons.</source>
      <translation>没有研究区：请给出矩形（例如当前地图视图）或多边形。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>The area has no place on the Earth: check its numbers, and give its CRS.</source>
      <translation>该区域在地球上没有对应位置：请检查其坐标，并给出坐标系。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>The resolution must be from {finest:g} m, the collection's own, to {coarsest:,.0f} m, the size of the area: change it, or leave it blank.</source>
      <translation>分辨率必须介于数据集本身的 {finest:g} m 和区域大小 {coarsest:,.0f} m 之间：请修改，或留空。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>The area is {width:,.0f} × {height:,.0f} km, which is {pixels:,.0f} million pixels for each date, past the limit of {most:,.0f} million: choose a smaller area, or a coarser resolution.</source>
      <translation>该区域为 {width:,.0f} × {height:,.0f} km，每个日期有 {pixels:,.0f} 百万像元，超过 {most:,.0f} 百万的上限：请缩小区域或降低分辨率。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>{count} dates of this area are about {size}, past the limit of {most}: choose a shorter period, a smaller area, fewer bands or a coarser resolution.</source>
      <translation>该区域的 {count} 个日期约有 {size}，超过 {most} 的上限：请缩短时段、缩小区域、减少波段或降低分辨率。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/coverage.py" />
      <source>The area is empty: give it a width and a height, inside any polygons.</source>
      <translation>该区域为空：请让它有宽度和高度，并位于多边形之内。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>“{name}” is fetched, with {cloud:.0f}% cloud.</source>
      <translation>已获取“{name}”，云量 {cloud:.0f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>“{path}” holds dates of another area or resolution: choose another folder.</source>
      <translation>“{path}”中存有另一区域或分辨率的影像：请另选文件夹。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>The folder's dates are of another area or resolution, and are fetched anew.</source>
      <translation>文件夹中的影像属于另一区域或分辨率，将重新获取。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>“{path}” was downloaded from another collection, and would be replaced: give each collection a folder of its own.</source>
      <translation>“{path}”下载自另一数据集，将会被替换：请为每个数据集使用单独的文件夹。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>“{name}” has no data in the area.</source>
      <translation>“{name}”在该区域内没有数据。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/download.py" />
      <source>“{name}” is left out, with {cloud:.0f}% cloud.</source>
      <translation>已略去“{name}”，云量 {cloud:.0f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/fetch.py" />
      <source>The most cloud must be from 0 to 100 percent.</source>
      <translation>最大云量必须在 0 到 100% 之间。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/fetch.py" />
      <source>No date shows the area with at most {cloud:g}% cloud: try a longer period.</source>
      <translation>没有哪个日期在该区域的云量不超过 {cloud:g}%：请延长时段。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/fetch.py" />
      <source>The period starts on {start}, after its end on {end}: swap them.</source>
      <translation>时段始于 {start}，晚于其结束日 {end}：请将两者对调。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/fetch.py" />
      <source>The catalogue has none of these dates: {names}.</source>
      <translation>目录中没有这些日期：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/listing.py" />
      <source>Of {count} dates, the last {most} are listed.</source>
      <translation>共 {count} 个日期，列出最近的 {most} 个。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>Searching {collection} at {address}. The area and the dates are sent there.</source>
      <translation>正在 {address} 检索 {collection}。区域和日期将发送到该处。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>This catalogue's files are too large to look into, so the cloud of some dates is its own figure for the whole tile, and not that of your area.</source>
      <translation>此目录的文件过大，无法逐一查看，因此某些日期的云量是目录给出的整幅云量，而不是您所选区域的云量。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>“{name}” is passed over. {reason}</source>
      <translation>已跳过“{name}”。{reason}</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>The catalogue has no date of this area from {start} to {end}: check the place, or choose another period or collection.</source>
      <translation>目录中没有该区域在 {start} 至 {end} 之间的影像：请检查地点，或另选时段或数据集。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>None of the scenes that the catalogue gives reaches the area: try another period.</source>
      <translation>目录返回的影像均未覆盖该区域：请尝试其他时段。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>This collection has no GeoTIFF or JPEG 2000 files of known bands: choose one of optical imagery.</source>
      <translation>该数据集没有已知波段的 GeoTIFF 或 JPEG 2000 文件：请选择光学影像的数据集。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/order.py" />
      <source>This collection has no band “{name}”: choose among {roles}.</source>
      <translation>该数据集没有波段“{name}”：请从 {roles} 中选择。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/partial_fill.py" />
      <source>{filled:.1%} of the picture is from other dates, and {guessed:.1%} is interpolated.</source>
      <translation>图像的 {filled:.1%} 来自其他日期，{guessed:.1%} 为插值。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/partial_fill.py" />
      <source>{share:.0%} of the picture is estimated from other dates, with little of its own day to learn from: for truer colours, choose a clearer day.</source>
      <translation>图像的 {share:.0%} 由其他日期估算而来，当天可供学习的地面很少：若要色彩更真实，请选择更晴朗的日期。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/partial_fill.py" />
      <source>Expected error (RMSE): {error:.3g}.</source>
      <translation>预期误差（RMSE）：{error:.3g}。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/partial_fill.py" />
      <source>{share:.1%} of the picture is no data, as no date shows the ground there: try another day or collection.</source>
      <translation>图像的 {share:.1%} 为无数据，因为没有任何日期能看到那里的地面：请换一个日期或数据集。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/reference_search.py" />
      <source>No date near {day}, or of that season, shows the ground there: try another collection or day.</source>
      <translation>{day} 前后及同一季节都没有能看到该处地面的日期：请换一个数据集或日期。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/references.py" />
      <source>The image has no cloud, so the nearest clear date is taken.</source>
      <translation>影像中没有云，因此选取最近的晴空日期。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/references.py" />
      <source>{share:.1%} of the image is hidden on every date that was found.</source>
      <translation>影像的 {share:.1%} 在找到的所有日期中都被遮挡。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/references.py" />
      <source>The day of “{name}” is not known: give it as the date (DATE), like 2018-07-05.</source>
      <translation>不知道“{name}”的拍摄日：请在日期（DATE）中给出，如 2018-07-05。</translation>
    </message>
    <message>
      <location filename="../jobs/fetching/references.py" />
      <source>“{name}” has no place on the map: georeference it, or set its CRS.</source>
      <translation>“{name}”没有地理位置：请对其进行地理配准，或设置其坐标系。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/fill.py" />
      <source>“{method}” needs a “{role}” band, and none was found in the image: set “Method” to Automatic, which needs none, or choose the band yourself.</source>
      <translation>“{method}”需要“{role}”波段，但影像中未找到：请将“方法”设为无需该波段的“自动”，或自行选择波段。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/fill.py" />
      <source>It also runs with a preset of this choice: {answer}.</source>
      <translation>也可使用含此选项的预设运行：{answer}。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/fill.py" />
      <source>The mask has no data at {count:,} pixels, which are unchanged and may be cloud.</source>
      <translation>掩膜在 {count:,} 个像元处无数据，这些像元保持不变，可能仍有云。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/haze.py" />
      <source>Haze was taken out of {corrected:.1f}% of the image.</source>
      <translation>已去除影像 {corrected:.1f}% 范围内的霾。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/haze.py" />
      <source>{thick:.1f}% of the image is under thick cloud, which stays: run “Remove clouds” with another date to replace it.</source>
      <translation>影像的 {thick:.1f}% 被厚云覆盖，保持不变：请用其他时相运行“去云”来替换。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/outline.py" />
      <source>Parts of this picture are estimates.</source>
      <translation>此图的部分内容为估计值。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/outline.py" />
      <source>Ice, {percent}%</source>
      <translation>海冰，{percent}%</translation>
    </message>
    <message>
      <location filename="../jobs/filling/outline.py" />
      <source>Open water</source>
      <translation>开阔水域</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{share:.0%} of what was replaced is interpolated, and shows no real ground, so there is no expected error: add a reference that is clear there.</source>
      <translation>被替换的部分有 {share:.0%} 由插值得到，并非真实地面，因此不给出预期误差：请添加该处晴空的参考影像。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>There is too little clear ground to estimate the fill's error.</source>
      <translation>晴空地表太少，无法估计填补误差。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>Expected error (RMSE), from hiding clear ground: {overall:.3g}. By band: {bands}</source>
      <translation>通过遮蔽晴空地表估计的预期误差（RMSE）：{overall:.3g}。各波段：{bands}</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image itself</source>
      <translation>影像本身</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{number}: {name}, through a veil or in shadow</source>
      <translation>{number}：{name}，透过薄云或位于阴影中</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image itself, where the ground seems to have changed</source>
      <translation>影像本身（地表似已变化）</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image itself, with its haze taken out</source>
      <translation>影像自身（已去霾）</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image itself, though doubtful</source>
      <translation>影像本身（存疑）</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>Interpolated</source>
      <translation>插值</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{count:,} pixels of no data at the edge are taken for the image's border, and stay empty. If they are cloud that was cut out, give the mask that cut them.</source>
      <translation>边缘的 {count:,} 个无数据像元被视为影像边框，保持为空。若它们是被抠除的云，请提供抠除时所用的掩膜。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image has {count:,} pixels of gaps of its own.</source>
      <translation>影像自身有 {count:,} 个空缺像元。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>The image has {count:,} pixels of gaps inside its footprint, which stay empty: switch on “Fill the image's own gaps” (FILL_GAPS) to fill them.</source>
      <translation>影像覆盖范围内有 {count:,} 个空缺像元未被填补：如需填补，请打开“填补影像自身的空缺”（FILL_GAPS）。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{source}: {count:,} pixels.</source>
      <translation>{source}：{count:,} 个像元。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{count:,} pixels have the colour of cloud or shadow, but the edges or texture of changed ground, and are kept. The source layer shows them as 251: if any is cloud, mark it as a correction.</source>
      <translation>有 {count:,} 个像元颜色像云或云影，但边缘或纹理表明是地表变化，因此予以保留。来源图层以 251 标出它们：如其中有云，请画出修正。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{count:,} pixels may be under thin cloud or shadow, and are kept because no reference shows them: add another date to replace them.</source>
      <translation>{count:,} 个像元可能位于薄云或阴影之下，因没有参考影像显示其地表而保留原值：如需替换，请再添加一个时相。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{count:,} pixels ({share:.1%} of the image) are no data, as no reference shows them: add another date, or switch on “Interpolate where no reference is clear”.</source>
      <translation>{count:,} 个像元（占影像的 {share:.1%}）为无数据，因为没有参考影像显示其地表：请再添加一个时相，或打开“在所有参考影像都有云处插值”。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/report.py" />
      <source>{count:,} pixels ({share:.1%} of the image) are no data, as no reference shows them and there is no clear ground to interpolate from: add another date.</source>
      <translation>{count:,} 个像元（占影像的 {share:.1%}）为无数据，因为没有参考影像显示其地表，也没有可供插值的晴空地面：请再添加一个时相。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/restore.py" />
      <source>Bands of the image ← bands of {name}: {pairs}</source>
      <translation>影像的波段 ← {name} 的波段：{pairs}</translation>
    </message>
    <message>
      <location filename="../jobs/filling/restore.py" />
      <source>α by band: {values}</source>
      <translation>各波段的 α：{values}</translation>
    </message>
    <message>
      <location filename="../jobs/filling/restore.py" />
      <source>Replaced {count:,} pixels.</source>
      <translation>已替换 {count:,} 个像元。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/restore.py" />
      <source>{count:,} pixels are no data, as the reference has none there.</source>
      <translation>{count:,} 个像元因参考影像在该处没有数据而设为无数据。</translation>
    </message>
    <message>
      <location filename="../jobs/filling/single_date.py" />
      <source>Cloud or shadow that stays</source>
      <translation>仍保留的云或云影</translation>
    </message>
    <message>
      <location filename="../jobs/filling/single_date.py" />
      <source>{share:.1f}% of the image stays hidden: only another date can show that ground.</source>
      <translation>影像仍有 {share:.1f}% 被遮挡：只有其他日期的影像才能显示那里的地表。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>All the sea</source>
      <translation>全部海域</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>The land has no place on the Earth: set its layer's CRS.</source>
      <translation>陆地图层没有地理位置：请设置其坐标参照系。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>No passes were found: choose the folder that holds them.</source>
      <translation>未找到过境数据：请选择存放这些数据的文件夹。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>No pass can be used. {reason}</source>
      <translation>没有可用的过境数据。{reason}</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>{count} earlier days are left out, as they were made with other zones or settings: put their granules back to have them made again.</source>
      <translation>有 {count} 个较早的日期因分区或设置不同而未列入：请放回其数据块以重新生成。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>Passes that could not be used: {count}. passes/passes.csv lists them. {reason}</source>
      <translation>无法使用的过境次数：{count}。详见 passes/passes.csv。{reason}</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>These thresholds call bright ice cloud: tick their option for snow and ice.</source>
      <translation>这些阈值会把明亮的海冰判为云：请勾选其冰雪选项。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>No land was given, so the files' own land mask is used. It gives no distances.</source>
      <translation>未提供陆地，因此使用文件自带的陆地掩膜，不计算距离。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/bulletin.py" />
      <source>No land was given, and not all files have a land mask, so land is told by its spectrum. Snow on land then counts as ice, and there are no distances.</source>
      <translation>未提供陆地，且并非所有文件都带陆地掩膜，因此按光谱判别陆地。陆上积雪将计为海冰，且不计算距离。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/looks.py" />
      <source>Land</source>
      <translation>陆地</translation>
    </message>
    <message>
      <location filename="../jobs/ice/looks.py" />
      <source>Cloud or its shadow</source>
      <translation>云或云影</translation>
    </message>
    <message>
      <location filename="../jobs/ice/one_day.py" />
      <source>The passes of {day} lie too far apart for one map: give the zones of one sea, or set a study area around it.</source>
      <translation>{day} 的各次过境相距太远，无法绘成一张图：请提供同一海域的分区，或在其周围设置研究区。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/one_pass.py" />
      <source>The image has no place on the map: georeference it.</source>
      <translation>影像没有地理位置：请先进行地理配准。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/one_pass.py" />
      <source>It lies outside the zones.</source>
      <translation>它位于各分区之外。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Figures by zone</source>
      <translation>分区统计</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Sea-ice bulletin</source>
      <translation>海冰公报</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Night, or no data</source>
      <translation>夜间或无数据</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>The ice's edge</source>
      <translation>冰缘线</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Ice goes out of sight</source>
      <translation>海冰进入不可见区</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Coast</source>
      <translation>海岸线</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Zone</source>
      <translation>分区</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Day</source>
      <translation>日期</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Seen, %</source>
      <translation>可见比例，%</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Extent, km²</source>
      <translation>海冰范围，km²</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Area, km²</source>
      <translation>海冰面积，km²</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Mean concentration, %</source>
      <translation>平均密集度，%</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Change, km²</source>
      <translation>变化，km²</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Since</source>
      <translation>对比日期</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Edge from the coast, nmi</source>
      <translation>冰缘离岸距离，海里</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Out of sight at, nmi</source>
      <translation>不可见处离岸距离，海里</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Extent is the area of the pixels with 15% of ice or more, and area is the sum of their ice. Both count only the sea that was seen. Change is that of the extent, where both days saw the sea. Where the ice goes out of sight, its edge may lie further out.</source>
      <translation>海冰范围是密集度不低于 15% 的像元的面积，海冰面积是这些像元中海冰的总和。两者都只统计可见海域。变化是两天均可见的海域内海冰范围的变化。海冰进入不可见区之处，实际冰缘可能更远。</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Under {percent}% observed</source>
      <translation>观测不足 {percent}%</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>Observed</source>
      <translation>已观测</translation>
    </message>
    <message>
      <location filename="../jobs/ice/page.py" />
      <source>{zone}: extent, in km²</source>
      <translation>{zone}：海冰范围，km²</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>Gains are only for the counts of Gaofen, ZY-3 and HJ-2: leave them blank.</source>
      <translation>增益仅适用于高分、资源三号和环境二号的计数值：请留空。</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>Bands: {names}</source>
      <translation>波段：{names}</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>A VRT can only link to band files as they come, in a folder or a zip: choose a GeoTIFF as the output.</source>
      <translation>VRT 只能链接文件夹或 zip 中未经改动的波段文件：请选择 GeoTIFF 作为输出。</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>“{name}” is {kind}. Grid: {width} × {height} pixels, {crs}.</source>
      <translation>“{name}”是{kind}。网格：{width} × {height} 像元，{crs}。</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>not on a map</source>
      <translation>无地理参考</translation>
    </message>
    <message>
      <location filename="../jobs/importing.py" />
      <source>“{name}” has no data in that area, because it is outside the scene or in the dark: choose another area or scene.</source>
      <translation>“{name}”在该范围内没有数据，因为该范围位于影像之外或没有光照：请另选范围或影像。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>No pixel has data in both the mask and the reference: choose two of one scene.</source>
      <translation>没有任何像元在掩膜和参考数据中都有值：请选择同一景的掩膜和参考数据。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>polygons</source>
      <translation>多边形</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>{target}: “{mask}” against “{reference}”, on {pixels:,} pixels.</source>
      <translation>{target}：“{mask}”对比“{reference}”，共 {pixels:,} 个像元。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>The scene is synthetic, so these figures say nothing about real imagery.</source>
      <translation>该影像为模拟数据，这些数值不能反映真实影像上的效果。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>undefined</source>
      <translation>无定义</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>False alarms raise Pt and never lower Pa, so a mask that flags too much can look good by both. Read them beside precision.</source>
      <translation>虚警会抬高 Pt，且不会降低 Pa，因此多判的掩膜在这两项上都可能显得很好。请结合精确率来看。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Mask accuracy</source>
      <translation>掩膜精度</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Measure</source>
      <translation>指标</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Value</source>
      <translation>值</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Meaning</source>
      <translation>含义</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Confusion matrix, in pixels</source>
      <translation>混淆矩阵（像元数）</translation>
    </message>
    <message>
      <location filename="../jobs/masks/accuracy.py" />
      <source>Reference ↓, mask →</source>
      <translation>参考 ↓，掩膜 →</translation>
    </message>
    <message>
      <location filename="../jobs/masks/comparing.py" />
      <source>Give one or more masks, and a name for each or for none.</source>
      <translation>请给出一个或多个掩膜；名称要么每个都给，要么都不给。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/comparing.py" />
      <source>The masks have data in different pixels, and each is scored on its own.</source>
      <translation>各掩膜有数据的像元不同，因此分别评分。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/comparing.py" />
      <source>{target}, against “{reference}”.</source>
      <translation>{target}，以“{reference}”为参考。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/comparing.py" />
      <source>Masks compared</source>
      <translation>掩膜比较</translation>
    </message>
    <message>
      <location filename="../jobs/masks/edits.py" />
      <source>The corrections lie outside the image, and change nothing: check their CRS.</source>
      <translation>修正位于影像之外，未产生任何改变：请检查其坐标参照系。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/polygons.py" />
      <source>The mask has no map grid: warp it to one first.</source>
      <translation>掩膜没有地图格网：请先将其重投影到地图格网。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/refine.py" />
      <source>The mask has no CRS to measure metres in: give the growth in pixels.</source>
      <translation>掩膜没有坐标参照系，无法按米度量：请以像元为单位指定外扩距离。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/refine.py" />
      <source>The growth is past the limit of {limit} pixels: lower it, or check its unit.</source>
      <translation>外扩距离超过 {limit} 像元的上限：请调低，或检查其单位。</translation>
    </message>
    <message>
      <location filename="../jobs/masks/writing.py" />
      <source>Cloud {cloud:.2f}%, shadow {shadow:.2f}%, snow or ice {snow:.2f}% of {pixels:,} pixels.</source>
      <translation>共 {pixels:,} 个像元：云 {cloud:.2f}%，云影 {shadow:.2f}%，冰雪 {snow:.2f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/ownership.py" />
      <source>“{path}” was not written by this tool, and would be replaced: choose another folder for the results, or move it.</source>
      <translation>“{path}”不是本工具写出的，却会被覆盖：请另选结果文件夹，或移走该文件。</translation>
    </message>
    <message>
      <location filename="../jobs/pages.py" />
      <source>The table is a CSV file: end its name in .csv.</source>
      <translation>表格为 CSV 文件：请以 .csv 结尾命名。</translation>
    </message>
    <message>
      <location filename="../jobs/preview/filling.py" />
      <source>Expected error where a reference shows the ground (RMSE): {error:.2g}</source>
      <translation>参考影像可见地面处的预期误差（RMSE）：{error:.2g}</translation>
    </message>
    <message>
      <location filename="../jobs/preview/inspection.py" />
      <source>Hue</source>
      <translation>色调</translation>
    </message>
    <message>
      <location filename="../jobs/preview/inspection.py" />
      <source>Value (V)</source>
      <translation>亮度 (V)</translation>
    </message>
    <message>
      <location filename="../jobs/preview/masks.py" />
      <source>Corrected by hand</source>
      <translation>已手动修正</translation>
    </message>
    <message>
      <location filename="../jobs/sample.py" />
      <source>This scene is synthetic. It is for trying things out, not for measuring accuracy.</source>
      <translation>此影像为模拟数据，仅供试用，不能用于评价精度。</translation>
    </message>
    <message>
      <location filename="../jobs/series/animation.py" />
      <source>The animation is a GIF file: end its name in .gif.</source>
      <translation>动画是 GIF 文件：请以 .gif 结尾。</translation>
    </message>
    <message>
      <location filename="../jobs/series/animation.py" />
      <source>An animation needs the Python package Pillow, which this QGIS lacks: install it, as python3-pil on Debian or python3-pillow in OSGeo4W, and restart QGIS.</source>
      <translation>动画需要 Python 包 Pillow，而此 QGIS 没有：请安装（Debian 上为 python3-pil，OSGeo4W 中为 python3-pillow），然后重启 QGIS。</translation>
    </message>
    <message>
      <location filename="../jobs/series/animation.py" />
      <source>No date has data in the study area: check its place and CRS.</source>
      <translation>研究区内所有日期都没有数据：请检查其位置和坐标参照系。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>The first day is after the last one: swap them.</source>
      <translation>起始日晚于结束日：请将两者对调。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>The target date is outside the first and last day: change it, or leave it blank.</source>
      <translation>目标日期不在起始日和结束日之间：请修改它，或留空。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>No date lies between the first and the last day: the dates run from {first} to {last}.</source>
      <translation>起始日与结束日之间没有任何日期：现有日期从 {first} 到 {last}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>{name}, borrowed</source>
      <translation>{name}（借用）</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>{number}: estimated from {name}</source>
      <translation>{number}：由 {name} 估算</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>The mosaic is for {date}.</source>
      <translation>镶嵌图对应的日期为 {date}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>{count:,} pixels are never quite clear, and are seen through thin cloud or in shadow.</source>
      <translation>{count:,} 个像元从未完全晴空，取自薄云或云影下的观测。</translation>
    </message>
    <message>
      <location filename="../jobs/series/composite.py" />
      <source>{count:,} pixels ({share:.1%}) were never seen, and are no data. If they are not just the dates' border, add more dates.</source>
      <translation>{count:,} 个像元（{share:.1%}）从未被观测到，为无数据。如果它们不只是各时相的边缘，请添加更多时相。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>These dates are veiled all over, and their haze is taken out: {names}.</source>
      <translation>以下日期整幅被薄云覆盖，已去除其中的霾：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>These dates are overcast, so they are interpolated in time: {names}.</source>
      <translation>以下时相被云完全覆盖，已按时间插值：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>These dates are overcast and have a neighbour on one side only, so they are copied from it and show no change of their own: {names}.</source>
      <translation>以下日期全部被云覆盖，且只有一侧有相邻日期，因此直接复制该日期，不反映自身的变化：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>One date cannot fill itself: give two or more.</source>
      <translation>单个时相无法填补自身：请提供两个或更多。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>Every date is overcast: add a date that shows some ground.</source>
      <translation>所有时相均被云完全覆盖：请添加能看到地面的时相。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>These dates keep holes, where no other date shows the ground: {names}.</source>
      <translation>以下时相仍有空洞，因为其他时相也看不到该处地面：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/filling.py" />
      <source>The folder also holds these dates from an earlier run: {names}.</source>
      <translation>文件夹中还有先前运行留下的这些日期：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/one_date.py" />
      <source>{name}: {filled:.1f}% filled.</source>
      <translation>{name}：已填补 {filled:.1f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/series/one_date.py" />
      <source>From the dates before and after</source>
      <translation>来自前后日期</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>{name} has no date, so it gets no mosaic.</source>
      <translation>{name} 没有任何日期，因此不生成镶嵌图。</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>Of this period</source>
      <translation>本时段</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>Borrowed from another period</source>
      <translation>借自其他时段</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>{name}: {count} dates, and {borrowed:.1f}% borrowed.</source>
      <translation>{name}：{count} 个日期，借用 {borrowed:.1f}%。</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>These periods borrow ground from others, as the folder “borrowed” shows: {names}.</source>
      <translation>以下时段借用了其他时段的地面，见“borrowed”文件夹：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/periods.py" />
      <source>These periods have holes of no data: {names}.</source>
      <translation>以下时段存在无数据的空洞：{names}。</translation>
    </message>
    <message>
      <location filename="../jobs/series/screening.py" />
      <source>The cloud of “{name}” is found.</source>
      <translation>已检测“{name}”的云。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/estimates.py" />
      <source>All the pixels of these results count as estimates: {names}. To count what was observed, give each its source layer as its mask, or tabulate the original dates.</source>
      <translation>以下结果的所有像元均记为估计值：{names}。若要统计实际观测到的部分，请将各自的来源图层作为掩膜提供，或对原始日期制表。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/one_date.py" />
      <source>The image has no CRS to place the zones by: georeference it.</source>
      <translation>影像没有坐标系，无法放置分区：请先进行地理配准。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/one_date.py" />
      <source>“{name}” covers {share:.3g}% of the zones.</source>
      <translation>“{name}”覆盖了分区的 {share:.3g}%。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>No pass shows any ice. That means open water only if the masks can tell ice: use the automatic detector, or T1-T10 with its snow option, on images with a 1.6 µm band.</source>
      <translation>没有任何一次过境显示海冰。只有掩膜能够区分海冰时，这才表示开阔水面：请对含 1.6 µm 波段的影像使用自动检测器，或带积雪选项的 T1-T10。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>These are the first {count} of {total:,} zones. The table has them all.</source>
      <translation>这里是 {total:,} 个分区中的前 {count} 个。表格中包含全部分区。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Ice, in percent of the sea that was seen</source>
      <translation>海冰占已见海面的百分比</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Observed: mean and standard deviation</source>
      <translation>观测值：均值和标准差</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>With estimates from other dates</source>
      <translation>含来自其他日期的估计值</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>{name}: no date has both its bands and a clear pixel.</source>
      <translation>{name}：没有既含所需波段又有晴空像元的日期。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Unseen</source>
      <translation>未见</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Cover, in percent of the zone</source>
      <translation>各类占分区的百分比</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Pass, in UTC</source>
      <translation>过境时间（UTC）</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Sea that was seen</source>
      <translation>已见海面</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Ice, in km²</source>
      <translation>海冰面积（km²）</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>Ice's share of that</source>
      <translation>其中海冰的占比</translation>
    </message>
    <message>
      <location filename="../jobs/tables/report.py" />
      <source>No pass has seen this sea.</source>
      <translation>没有任何一次过境看到这片海域。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/zones.py" />
      <source>No date has data in any zone: check the zones' place and CRS.</source>
      <translation>任何日期在任何分区内都没有数据：请检查分区的位置和坐标系。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/zones.py" />
      <source>“{name}” is no index or band: use {indices}, or a band's role such as red.</source>
      <translation>“{name}”不是指数或波段：请使用 {indices}，或 red 等波段角色。</translation>
    </message>
    <message>
      <location filename="../jobs/tables/zones.py" />
      <source>{count} dates lack the bands for {name}, so those cells are empty: {names}.</source>
      <translation>有 {count} 个日期缺少 {name} 所需的波段，相应单元格为空：{names}。</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels rightly found</source>
      <translation>正确检出的像元数</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>False alarms</source>
      <translation>误检的像元数</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels missed</source>
      <translation>漏检的像元数</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Pixels rightly not flagged</source>
      <translation>正确排除的像元</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Assess mask accuracy</source>
      <translation>评价掩膜精度</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Compares a mask with a reference where both have data. The measures are fractions, and are blank where they would divide by zero.
Pt and Pa are those of Xie, Ma and Liu (2018). False alarms raise Pt and never lower Pa, so read them beside precision and balanced accuracy.</source>
      <translation>在两者都有数据处比较掩膜与参考。各指标均为小数，分母为零时留空。
Pt 和 Pa 出自 Xie、Ma 和 Liu（2018）。虚警会抬高 Pt，且不会降低 Pa，因此请结合精确率和平衡精度来看。</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>The measures and the confusion matrix, as a web page.</source>
      <translation>包含各项指标和混淆矩阵的网页。</translation>
    </message>
    <message>
      <location filename="../algorithms/accuracy.py" />
      <source>Report</source>
      <translation>报告</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Animate a season</source>
      <translation>制作季节动画</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Makes a GIF with one frame for each date, all with one stretch and each with its date. In a filled series, what is an estimate is hatched in orange.</source>
      <translation>制作每个日期一帧的 GIF，各帧使用同一拉伸并标注日期。在已填补的序列中，估计的部分以橙色斜线标出。</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>The longer side of a frame.</source>
      <translation>每帧的长边。</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Size (pixels)</source>
      <translation>尺寸（像素）</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>For how long each frame is shown.</source>
      <translation>每帧显示的时长。</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Seconds for each date</source>
      <translation>每个日期的秒数</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Animation</source>
      <translation>动画</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>A GIF file, which any browser plays.</source>
      <translation>GIF 文件，任何浏览器均可播放。</translation>
    </message>
    <message>
      <location filename="../algorithms/animate.py" />
      <source>Number of frames</source>
      <translation>帧数</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Apply mask</source>
      <translation>应用掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Sets an image's cloud and shadow to zero or to no data. The mask may have another grid. Where the mask has no data, the result has none.</source>
      <translation>将影像中的云和云影设为零值或无数据。掩膜的网格可与影像不同。掩膜无数据之处，结果也无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>Image</source>
      <translation>影像</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>The image to blank.</source>
      <translation>要应用掩膜的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>The image with its cloud blanked.</source>
      <translation>已掩去云的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/applymask.py" />
      <source>masked</source>
      <translation>掩膜后</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Calibrate thresholds T1-T10</source>
      <translation>校准阈值 T1-T10</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Finds T1-T10 for the multi-band method from a reference mask, or from a few polygons over cloud and clear ground.
The scores are balanced accuracy on ground that was left out of the fit. Use the results with the same snow option, which the preset file holds too.</source>
      <translation>根据参考掩膜，或云和晴空地表上的少量多边形，求出多波段阈值法的 T1-T10。
得分为未参与拟合区域的平衡精度。使用结果时请保持冰雪选项一致，该选项也保存在预设文件中。</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>A mask that you trust. Give this or sample polygons.</source>
      <translation>可信的掩膜。此项与样本多边形二选一。</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Reference mask</source>
      <translation>参考掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Polygons over cloud and over clear ground. If none is clear, all outside them is.</source>
      <translation>云和晴空地表上的多边形。若没有晴空多边形，则多边形之外均视为晴空。</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Sample polygons</source>
      <translation>样本多边形</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Class field of the polygons</source>
      <translation>多边形的类别字段</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>It holds cloud or clear, or 1 or 0. Left blank, it is found from its values.</source>
      <translation>取值为 cloud 或 clear，或 1 或 0。留空则根据字段值自动识别。</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>The thresholds, for the dialog or the multi-band algorithm.</source>
      <translation>所得阈值，可用于对话框或多波段阈值算法。</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Preset file</source>
      <translation>预设文件</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Balanced accuracy before</source>
      <translation>校准前的平衡精度</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Balanced accuracy after</source>
      <translation>校准后的平衡精度</translation>
    </message>
    <message>
      <location filename="../algorithms/calibrate.py" />
      <source>Give either a reference mask or sample polygons.</source>
      <translation>请提供参考掩膜或样本多边形，二者选一。</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Clean an image with no other date</source>
      <translation>无其他日期时清理影像</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Takes out haze, and closes small clouds and shadows by interpolation. A source layer marks both. Wider cloud stays, as only another date can show its ground.</source>
      <translation>去除薄雾，并用插值填补小块的云和云影，两者都在来源图层中标出。更宽的云保持不变，因为只有其他日期才能显示其下的地表。</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Left blank, cloud is detected.</source>
      <translation>留空则自动检测云。</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Restored image</source>
      <translation>恢复影像</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>The image with its holes filled.</source>
      <translation>已填补空缺的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>0 is the image itself, 252 its haze taken out, 253 cloud, and 254 interpolation.</source>
      <translation>0 为影像本身，252 为去除薄雾后的影像，253 为云，254 为插值。</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Source of each pixel</source>
      <translation>各像元的来源</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Haze taken out, in percent of the pixels with data</source>
      <translation>已去除薄云的像元占有数据像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>Interpolated, in percent of the pixels with data</source>
      <translation>插值部分占有效像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>sources</source>
      <translation>来源</translation>
    </message>
    <message>
      <location filename="../algorithms/cleansingle.py" />
      <source>cleaned</source>
      <translation>已清理</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>Cloud-free picture of a place and a day</source>
      <translation>某地某日的无云图像</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>Needs no files and no account. It downloads the date nearest to your day that shows some ground, and removes its cloud with the fewest other dates.
The log says which dates it used.</source>
      <translation>不需要文件，也不需要账号。它下载离指定日最近且能看到地面的日期，并用尽量少的其他日期去除其中的云。
日志会说明使用了哪些日期。</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>Such as 2018-07-05.</source>
      <translation>如 2018-07-05。</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>Day of the picture</source>
      <translation>图像的日期</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>Dates that filled it</source>
      <translation>用于填补的日期</translation>
    </message>
    <message>
      <location filename="../algorithms/cloudfree.py" />
      <source>cloud-free</source>
      <translation>去云后</translation>
    </message>
    <message>
      <location filename="../algorithms/comparemasks.py" />
      <source>Compare several masks</source>
      <translation>比较多个掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/comparemasks.py" />
      <source>Scores several masks against one reference, in one table with Pt, Pa, precision and balanced accuracy. Each row has its layer's name and the method that made it.
This is Table 3 of Xie, Ma and Liu (2018).</source>
      <translation>以同一参考为多个掩膜评分，在一张表中给出 Pt、Pa、精确率和平衡精度。每行列出图层名称及生成它的方法。
即 Xie、Ma 和 Liu（2018）的表 3。</translation>
    </message>
    <message>
      <location filename="../algorithms/comparemasks.py" />
      <source>Masks</source>
      <translation>掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/comparemasks.py" />
      <source>The masks to score, of one scene.</source>
      <translation>要评分的掩膜，须属于同一景。</translation>
    </message>
    <message>
      <location filename="../algorithms/comparemasks.py" />
      <source>The same table, as a web page.</source>
      <translation>同一张表的网页形式。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Make a cloud-free mosaic</source>
      <translation>制作无云镶嵌图</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Makes one image from many cloudy dates. They may have different grids, footprints and sensors. Each needs its date in its name or its metadata.
What the target date saw clearly is copied as it is. Other dates are matched to it, and those pixels are marked as estimates. What no date shows is no data.</source>
      <translation>由多个有云日期合成一幅影像。各日期的格网、覆盖范围和传感器可以不同，但名称或元数据中须含有日期。
目标日期的晴空像元原样复制。其他日期向它匹配，这些像元标记为估算值。任何日期都看不到的地方为无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>A day such as 2018-07-05. Left blank, the middle of the clear looks.</source>
      <translation>如 2018-07-05。留空则取晴空观测的中间日期。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Target date</source>
      <translation>目标日期</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Mosaic</source>
      <translation>镶嵌图</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>It has the bands that all the dates have.</source>
      <translation>包含所有时相共有的波段。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>The number of each pixel's date, from 1, in the order given. An estimate has 100 added, or 1000 if there are over 100 dates.</source>
      <translation>每个像元所属日期的编号，按给定顺序从 1 起算。估算值的编号加 100；日期超过 100 个时加 1000。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>On how many dates each pixel is clear.</source>
      <translation>每个像元在多少个时相中为晴空。</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Clear looks</source>
      <translation>晴空观测次数</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Pixels left as no data</source>
      <translation>仍为无数据的像元数</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>Pixels that were matched or averaged</source>
      <translation>经过匹配或平均的像元数</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>clear looks</source>
      <translation>晴空观测次数</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>mosaic</source>
      <translation>镶嵌图</translation>
    </message>
    <message>
      <location filename="../algorithms/composite.py" />
      <source>(all from other dates)</source>
      <translation>（全部来自其他日期）</translation>
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>Decode quality band</source>
      <translation>解码质量波段</translation>
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>Turns a provider's own cloud mask into an Unclouded mask: MODIS MOD35 and MOD09 state, Landsat QA_PIXEL and BQA, Sentinel-2 SCL, QA60 and MSK_CLASSI, HLS Fmask, Planet UDM and UDM2, MAJA CLM, or FORCE QAI.
With the same settings it has the grid that “Import satellite product” gives the scene.</source>
      <translation>将数据提供方的云掩膜转换为 Unclouded 掩膜：MODIS 的 MOD35 和 MOD09 状态层，Landsat 的 QA_PIXEL 和 BQA，Sentinel-2 的 SCL、QA60 和 MSK_CLASSI，HLS 的 Fmask，Planet 的 UDM 和 UDM2，MAJA 的 CLM，以及 FORCE 的 QAI。
设置相同时，其网格与“导入卫星产品”得到的网格一致。</translation>
    </message>
    <message>
      <location filename="../algorithms/decodeqa.py" />
      <source>provider's mask</source>
      <translation>官方掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Detect clouds automatically</source>
      <translation>自动云检测</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Finds cloud, cloud shadow, and snow or ice, by physical tests and a small trained network.
It needs red and near infrared. A 1.6 µm or 2.1 µm band tells snow from cloud, and blue, cirrus and thermal bands are used if they are there. The log says which tests ran.</source>
      <translation>通过物理判据和一个小型训练网络检测云、云影以及雪或冰。
需要红光和近红外波段。1.6 µm 或 2.1 µm 波段可区分雪和云；如有蓝光、卷云和热红外波段也会使用。日志会说明运行了哪些判据。</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>The probability that a pixel is cloud, from 0 to 1.</source>
      <translation>像元为云的概率，从 0 到 1。</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>Cloud score</source>
      <translation>云得分</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>cloud mask</source>
      <translation>云掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/detect.py" />
      <source>cloud score</source>
      <translation>云得分</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>Export as a picture or a COG</source>
      <translation>导出为图片或 COG</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>Writes a result as a PNG or JPEG picture, as it looks on the map, or as a Cloud Optimized GeoTIFF with all its values.</source>
      <translation>将结果按地图上的样子写为 PNG 或 JPEG 图片，或写为保留全部数值的云优化 GeoTIFF。</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>Result</source>
      <translation>结果</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>It is drawn as it looks on the map.</source>
      <translation>按其在地图上的样子绘制。</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>Exported file</source>
      <translation>导出的文件</translation>
    </message>
    <message>
      <location filename="../algorithms/export.py" />
      <source>The ending of its name chooses the format.</source>
      <translation>文件扩展名决定格式。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Get imagery from a catalogue</source>
      <translation>从目录获取影像</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Downloads just your area of Sentinel-2, Landsat, HLS or MODIS, with no account. Each date becomes one file of reflectance, and all are on one grid.
The other tools read the folder as it is. A second run fetches only what is new.</source>
      <translation>只下载你所需区域的 Sentinel-2、Landsat、HLS 或 MODIS 影像，不需要账号。每个日期成为一个反射率文件，且都在同一网格上。
其他工具可直接读取该文件夹。再次运行时只获取新增的内容。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>First day</source>
      <translation>起始日</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Such as 2018-07-05. Left blank, it is 30 days before the last.</source>
      <translation>如 2018-07-05。留空则为结束日之前 30 天。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Last day</source>
      <translation>结束日</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Left blank, it is today.</source>
      <translation>留空则为今天。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Dates with more cloud over your area, by their provider's mask, are left out.</source>
      <translation>按数据提供方的掩膜，区域内云量更多的日期将被略去。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Most cloud, in percent</source>
      <translation>最大云量（%）</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Days, or names such as Sentinel-2A_2018-07-05, to fetch in place of the period.</source>
      <translation>要获取的日期，或形如 Sentinel-2A_2018-07-05 的名称，用以代替时段。</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Only these dates</source>
      <translation>仅限这些日期</translation>
    </message>
    <message>
      <location filename="../algorithms/fetch.py" />
      <source>Number of dates that this run downloaded</source>
      <translation>本次运行下载的日期数</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Make a figure</source>
      <translation>制作插图</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Draws a mask, a mosaic, a cleaned image or a day's ice with a title, legend, scale, north arrow, coordinates and credit.
With the image as it was before, it shows both, and outlines what was replaced.</source>
      <translation>绘制掩膜、镶嵌图、去云影像或某天的海冰，并附标题、图例、比例尺、指北针、坐标和数据来源。
若提供处理前的影像，则并排显示两者，并勾出被替换的部分。</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>The cloudy image: it is shown beside a picture, or under a mask.</source>
      <translation>有云的影像：显示在图片旁边，或掩膜之下。</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Image before</source>
      <translation>处理前的影像</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Title</source>
      <translation>标题</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Left blank, it is the layer's name and its date.</source>
      <translation>留空则为图层名称及其日期。</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Credit</source>
      <translation>数据来源</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Left blank, it is that of the data, if known.</source>
      <translation>留空则使用数据自带的来源说明（如已知）。</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>Figure</source>
      <translation>图件</translation>
    </message>
    <message>
      <location filename="../algorithms/figure.py" />
      <source>A PNG or PDF file.</source>
      <translation>PNG 或 PDF 文件。</translation>
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Fill from other dates (seamless)</source>
      <translation>用其他时相填补（无缝）</translation>
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Predicts the ground under cloud and shadow. It learns how each reference relates to the image, from ground that it has checked to be clear, and blends the result in so that no edge shows.
Most masks miss the edges of cloud: for a clean picture, let it widen the mask.
Clear pixels, the data type and the band names do not change. The filled pixels are estimates, and the log gives their expected error.</source>
      <translation>预测云和阴影之下的地表。它从经过核实的晴空地表学习各参考影像与本影像的关系，并将结果无缝融入。
多数掩膜会漏掉云的边缘：要得到干净的图像，请让它扩展掩膜。
晴空像元、数据类型和波段名称保持不变。填补的像元是估计值，日志会给出其预期误差。</translation>
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>One for each reference, paired by name or day, or else by order. Left blank, their cloud is detected.</source>
      <translation>每幅参考影像一个，按名称或日期配对，否则按顺序。留空则自动检测其云。</translation>
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>Masks of the references</source>
      <translation>参考影像的掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/fill.py" />
      <source>filled</source>
      <translation>填补后</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>corrected</source>
      <translation>已校正</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>interpolated</source>
      <translation>已插值</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>copied</source>
      <translation>已复制</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>Fill every date of a series</source>
      <translation>填补序列中的每个时相</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>Writes every date without its clouds. Each keeps its own clear pixels and its own season, and a wholly overcast one is interpolated in time.
The layers carry their dates, for QGIS's time slider. A run that was stopped goes on where it was.</source>
      <translation>输出去云后的每个时相。各时相保留自己的晴空像元和季相，完全被云覆盖的时相按时间插值。
图层带有日期，可用于 QGIS 的时间滑块。中断的运行会从中断处继续。</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>Add the filled dates to the project.</source>
      <translation>将填补后的时相添加到工程。</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>Open the results</source>
      <translation>打开结果</translation>
    </message>
    <message>
      <location filename="../algorithms/fillseries.py" />
      <source>Filled series</source>
      <translation>已填补的序列</translation>
    </message>
    <message>
      <location filename="../algorithms/findreferences.py" />
      <source>Find clearer dates</source>
      <translation>查找更晴朗的日期</translation>
    </message>
    <message>
      <location filename="../algorithms/findreferences.py" />
      <source>Downloads the few dates that best show the ground under an image's cloud, near in time or of the same season.
The image may be of any sensor, with or without its atmosphere. Give the dates to “Remove clouds” as its references.</source>
      <translation>下载最能看清影像云下地面的少数几个日期，它们时间相近或属于同一季节。
影像可以来自任何传感器，是否经过大气校正均可。请把这些日期作为参考影像交给“去云”。</translation>
    </message>
    <message>
      <location filename="../algorithms/findreferences.py" />
      <source>Such as 2018-07-05. It is needed only if the image's name and metadata lack it.</source>
      <translation>如 2018-07-05。仅当影像的名称和元数据中都没有日期时才需要。</translation>
    </message>
    <message>
      <location filename="../algorithms/findreferences.py" />
      <source>Day of the image</source>
      <translation>影像的拍摄日</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>Detect clouds by hue and value (HSV)</source>
      <translation>色调与亮度云检测（HSV）</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>The method of Li and Li (2011). Red, 1.6 µm and cirrus bands make a false-colour picture in which low cloud is yellow and high cloud is purple. Bright pixels of those hues are cloud.
An 8-bit picture with three unnamed bands is taken as that composite.</source>
      <translation>李微和李德仁（2011）的方法。用红光、1.6 µm 和卷云波段进行假彩色合成，低云呈黄色，高云呈紫色，具有这些色调的明亮像元判为云。
含三个未命名波段的 8 位图像将直接视为该合成影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>The 8-bit picture that the hues are taken from.</source>
      <translation>用于提取色调的 8 位图像。</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>False-colour composite</source>
      <translation>假彩色合成影像</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>HSV mask</source>
      <translation>HSV 掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/hsv.py" />
      <source>composite</source>
      <translation>合成影像</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Import satellite product</source>
      <translation>导入卫星产品</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Turns a MODIS, VIIRS, Landsat, Sentinel-2 or Gaofen product, as downloaded, into one raster of reflectance and brightness temperature with named bands.
It also takes a folder of band files with no metadata, as from HLS or Earth Engine, and one date of a netCDF cube or of a stack.
A Level-1B swath is calibrated, repaired where detectors are dead, and put on a map with the bow-tie removed. Pixels where the sun is under 5° high become no data.</source>
      <translation>将下载所得的 MODIS、VIIRS、Landsat、Sentinel-2 或高分产品转换为一个带波段名称的反射率和亮温栅格。
也可处理没有元数据的波段文件夹（如来自 HLS 或 Earth Engine），以及 netCDF 数据立方体或堆叠文件中的某一日期。
Level-1B 条带会经过定标、坏探元修复，并在去除蝴蝶结效应后投影到地图上。太阳高度低于 5° 的像元将成为无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Divide MODIS, VIIRS and Landsat Level-1 reflectance by the cosine of the solar zenith, so that one threshold suits all seasons. Other products come divided.</source>
      <translation>将 MODIS、VIIRS 和 Landsat 1 级反射率除以太阳天顶角的余弦，使同一阈值适用于各个季节。其他产品已做过此校正。</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Correct for the sun's height</source>
      <translation>太阳高度角校正</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>For Gaofen, ZY-3 and HJ-2: that year's gain of each band in turn, from counts to radiance in W/m²/sr/µm. Left blank, the counts are written as they are.</source>
      <translation>用于高分、资源三号和环境二号：依次给出当年各波段由计数值换算为辐亮度（W/m²/sr/µm）的增益。留空则原样写出计数值。</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Gains</source>
      <translation>增益</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>The radiance that is added to each band, if any.</source>
      <translation>加到各波段上的辐亮度（如有）。</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Biases</source>
      <translation>偏置</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Imported image</source>
      <translation>导入的影像</translation>
    </message>
    <message>
      <location filename="../algorithms/import_product.py" />
      <source>Reflectance from 0 to 1, and kelvin.</source>
      <translation>反射率为 0 到 1，亮温单位为开尔文。</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Mask as polygons</source>
      <translation>掩膜转多边形</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Writes a mask's cloud, shadow and snow as polygons with their class and area.</source>
      <translation>将掩膜中的云、云影和雪写为带类别和面积的多边形。</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Polygons of fewer pixels are left out.</source>
      <translation>像元数少于此值的多边形将被略去。</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Drop specks under (pixels)</source>
      <translation>略去小于此像元数的碎斑</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Otherwise only cloud, shadow and snow are written.</source>
      <translation>否则只写出云、云影和雪。</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Write the clear ground too</source>
      <translation>同时写出晴空地表</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Polygons</source>
      <translation>多边形</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Their fields are class, pixels and area_km2.</source>
      <translation>其字段为 class、pixels 和 area_km2。</translation>
    </message>
    <message>
      <location filename="../algorithms/maskpolygons.py" />
      <source>Number of polygons</source>
      <translation>多边形个数</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Detect clouds by multi-band thresholds (T1-T10)</source>
      <translation>多波段阈值云检测（T1-T10）</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>The method of Xie, Ma and Liu (2018). A pixel is cloud if any of five tests holds.
At the published values only T2 and T6 change the mask, and snow and sea ice count as cloud unless you keep them out. The log gives each test's share. Without a coastal band, test 4 is skipped.</source>
      <translation>解本巨、马浩和刘国柱（2018）的方法。五个判据中任一成立，像元即判为云。
采用论文阈值时，只有 T2 和 T6 会影响掩膜；若不加排除，雪和海冰也会判为云。日志会给出各判据的检出比例。没有海岸波段时跳过判据 4。</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>A row of the paper's table. A value that you change below takes precedence.</source>
      <translation>论文阈值表中的一行。下方修改过的值优先。</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Published preset</source>
      <translation>论文预设</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Settings from the dialog or calibration. Values changed here take precedence.</source>
      <translation>来自对话框或校准的设置。此处修改过的值优先。</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>For each pixel, the tests that hold: 1, 2, 3a, 3b and 4 add 1, 2, 4, 8 and 16.</source>
      <translation>各像元上成立的判据：判据 1、2、3a、3b、4 分别累加 1、2、4、8、16。</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>Tests that fired</source>
      <translation>成立的判据</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>multi-band mask</source>
      <translation>多波段掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/multiband.py" />
      <source>tests</source>
      <translation>判据</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Make a mosaic for each month or season</source>
      <translation>按月或按季生成镶嵌图</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Makes one cloud-free image for each month, season, year or number of days, ready for QGIS's time slider.
Ground that a period never shows is borrowed from its neighbours, and marked.</source>
      <translation>为每个月、季、年或指定天数生成一幅无云影像，可直接用于 QGIS 的时间滑块。
某时段始终未见的地面从相邻时段借用，并加以标记。</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Add the mosaics to the project.</source>
      <translation>将镶嵌图添加到工程。</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Folder of results</source>
      <translation>结果文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Where the files go.</source>
      <translation>文件的保存位置。</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>The mosaics, as layers</source>
      <translation>镶嵌图（图层）</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>Mosaics</source>
      <translation>镶嵌图</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>{name} (all borrowed)</source>
      <translation>{name}（全部借用）</translation>
    </message>
    <message>
      <location filename="../algorithms/periodmosaics.py" />
      <source>{name} ({share:.2g}% borrowed)</source>
      <translation>{name}（{share:.2g}% 为借用）</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Process a folder of scenes</source>
      <translation>批量处理影像文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Writes a mask for every product or raster in a folder and its subfolders, a table of their cloud cover, and a page of thumbnails with the clearest first.
A bad file gets a row with its reason. A second run into the same folder does only what is new or changed.</source>
      <translation>为文件夹及其子文件夹中的每个产品或栅格生成掩膜，并输出云量表和缩略图页面，最晴朗的排在最前。
有问题的文件会在表中注明原因。再次输出到同一文件夹时，只处理新增或已更改的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Folder of scenes</source>
      <translation>影像文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Cover is measured inside these polygons, and products are cut to their extent.</source>
      <translation>在这些多边形内统计云量，并将产品裁剪至其范围。</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Measure cover inside</source>
      <translation>在此范围内统计云量</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Also write the image with its cloud blanked</source>
      <translation>同时输出遮去云的影像</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Write masked images</source>
      <translation>输出掩膜后影像</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>That of every result. Left blank, each scene has its own.</source>
      <translation>所有结果的坐标系。留空则各景沿用自己的坐标系。</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>CRS</source>
      <translation>坐标参照系</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>The pixel size that products are imported at. Left blank, the sensor's own.</source>
      <translation>导入产品时的像元大小。留空则用传感器的原始分辨率。</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Resolution</source>
      <translation>分辨率</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Scenes that were new or changed</source>
      <translation>新增或已更改的景数</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Scenes that could not be processed</source>
      <translation>无法处理的景数</translation>
    </message>
    <message>
      <location filename="../algorithms/processscenes.py" />
      <source>Scenes that miss the region</source>
      <translation>未覆盖该区域的景</translation>
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>Refine mask</source>
      <translation>优化掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>Smooths cloud and shadow with a median filter, drops specks, fills holes, and grows them by a distance, in that order. Corrections that you drew come last. No data stays no data.</source>
      <translation>依次用中值滤波平滑云和阴影、去除斑点、填补空洞，并按距离扩展。您绘制的修正最后应用。无数据仍为无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>The mask is put on its grid, and another tool's codes are checked against it.</source>
      <translation>掩膜将被放到该影像的网格上，其他工具的编码也将对照它来检查。</translation>
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>Image of the mask</source>
      <translation>掩膜对应的影像</translation>
    </message>
    <message>
      <location filename="../algorithms/refinemask.py" />
      <source>refined</source>
      <translation>优化后</translation>
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>Remove clouds</source>
      <translation>去云</translation>
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>The whole job in one step. It finds cloud and shadow on every date, lets the dates check each other for haze and white roofs, and fills the ground in with no seam.
Give it a cloudy image and at least one other date. Nothing else needs setting. It can also start from a published method or from a mask of your own, and adds the shadows and soft edges that they miss.</source>
      <translation>一步完成全部工作。它在每个时相上检测云和阴影，让各时相互相核查薄雾和白色屋顶，再无缝填补地表。
提供一幅有云影像和至少一个其他时相即可，无需其他设置。也可以从已发表的方法或您自己的掩膜开始，并补上它们漏掉的阴影和云边。</translation>
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>Takes the place of the method. All that it flags is replaced, and what it missed.</source>
      <translation>代替检测方法。它标记的像元及其漏检之处都会被替换。</translation>
    </message>
    <message>
      <location filename="../algorithms/removeclouds.py" />
      <source>Mask to start from</source>
      <translation>起始掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Remove haze</source>
      <translation>去霾</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Takes cirrus and haze out of an image, so that its ground stays a measurement of that day. It needs no other date.
Thick cloud and shadows stay, and clear ground does not change.</source>
      <translation>去除影像中的卷云和霾，使地面仍是当天的实测值。无需其他时相。
厚云和云影保持不变，晴空地面也不会改变。</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>A clear date helps to map low haze. None of its pixels are used.</source>
      <translation>晴空时相有助于估计低层霾，但不会使用其像元。</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Reference images</source>
      <translation>参考影像</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>The image with its haze taken out.</source>
      <translation>去霾后的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>The reflectance that was taken from the blue band.</source>
      <translation>从蓝光波段中减去的反射率。</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Haze</source>
      <translation>霾</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Corrected, in percent of the pixels with data</source>
      <translation>已校正像元占有数据像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>Thick cloud, in percent of the pixels with data</source>
      <translation>厚云占有数据像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>haze</source>
      <translation>霾</translation>
    </message>
    <message>
      <location filename="../algorithms/removehaze.py" />
      <source>haze-free</source>
      <translation>去霾</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>Restore from another date (α)</source>
      <translation>用另一时相恢复（α）</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>The method of Tian et al. (2007). Cloud and shadow are replaced with a clear image of another date, multiplied by α.
Clear pixels, the data type and the band names do not change. Where the reference has no data, the result has none.</source>
      <translation>Tian 等（2007）的方法。用另一时相的无云影像乘以 α，替换云和云影。
晴空像元、数据类型和波段名称保持不变。参考影像无数据之处，结果也无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>Cloudy image</source>
      <translation>有云影像</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>The image to restore.</source>
      <translation>要恢复的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>A clear image of the same place. It may have another grid, CRS or band order.</source>
      <translation>同一地区的无云影像。网格、坐标参照系或波段顺序可以不同。</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>Reference image</source>
      <translation>参考影像</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>α, averaged over the bands</source>
      <translation>各波段 α 的平均值</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>α of each band</source>
      <translation>各波段的 α</translation>
    </message>
    <message>
      <location filename="../algorithms/restore.py" />
      <source>restored</source>
      <translation>恢复后</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic clear date</source>
      <translation>模拟无云时相</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic cloudy date</source>
      <translation>模拟有云时相</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Synthetic true mask</source>
      <translation>模拟真值掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Create sample scene</source>
      <translation>创建示例影像</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Writes a small synthetic scene with sea, ice, land, low cloud, cirrus and shadow: a cloudy date, a clear date and the true mask.
It is for trying things out without a download. It says nothing about accuracy.</source>
      <translation>生成一景含海水、海冰、陆地、低云、卷云和云影的小型模拟影像，包括有云时相、无云时相和真值掩膜。
供免下载试用，不能说明精度。</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Add the three files to the project.</source>
      <translation>将这三个文件添加到工程。</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Open the files</source>
      <translation>打开文件</translation>
    </message>
    <message>
      <location filename="../algorithms/sample.py" />
      <source>Folder</source>
      <translation>文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>English</source>
      <translation>英文</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Chinese</source>
      <translation>中文</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Make a sea-ice bulletin</source>
      <translation>制作海冰公报</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Joins each day's MODIS and VIIRS passes into one map of ice concentration. It gives each zone's extent, area and edge as a table, as shapes and as a page to hand in.
A second run into the same folder does only the new days. A bad granule is listed and passed over.</source>
      <translation>将每天的 MODIS 和 VIIRS 过境数据合成为一张海冰密集度图，并以表格、矢量和可提交的网页给出各分区的海冰范围、面积和冰缘线。
再次输出到同一文件夹时只处理新增的日期。损坏的数据块会被列出并跳过。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Bays or seas. Left blank, all that the passes show is one zone.</source>
      <translation>海湾或海域。留空则将过境数据覆盖的全部范围作为一个分区。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Zones</source>
      <translation>分区</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Field that names them</source>
      <translation>分区名称字段</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Left blank, the zones are numbered.</source>
      <translation>留空则为分区编号。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>It is left out, and the edge's distance is taken from its coast.</source>
      <translation>陆地不参与统计，冰缘距离从其海岸线量起。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>The language of the page.</source>
      <translation>网页的语言。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Language</source>
      <translation>语言</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>That of QGIS</source>
      <translation>与 QGIS 相同</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Add the table and the latest day's map to the project.</source>
      <translation>将表格和最新一天的地图添加到工程。</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>The ice and its edge</source>
      <translation>海冰及冰缘线</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Days that were new or changed</source>
      <translation>新增或有变化的天数</translation>
    </message>
    <message>
      <location filename="../algorithms/seaice.py" />
      <source>Ice on {day}, in percent</source>
      <translation>{day} 的海冰密集度（%）</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Segment a band by thresholds</source>
      <translation>波段阈值分割</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Equation 4 of Tian et al. (2007). Class 0 is at or below the lowest threshold, class 1 runs from there up to and including the next, and so on. 255 is no data.</source>
      <translation>Tian 等（2007）的式（4）。不高于最低阈值的为类别 0，高于它且不高于下一阈值的为类别 1，依此类推。255 为无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>The image that holds the band.</source>
      <translation>该波段所在的影像。</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Band</source>
      <translation>波段</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>The band to cut into classes.</source>
      <translation>要分割的波段。</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Thresholds</source>
      <translation>阈值</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Grey levels with commas between them: reflectance, or DN / 255 for 8-bit data.</source>
      <translation>以英文逗号分隔的灰度值：即反射率，8 位数据则为 DN / 255。</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>Classes</source>
      <translation>类别</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>One class number for each pixel.</source>
      <translation>每个像元一个类别编号。</translation>
    </message>
    <message>
      <location filename="../algorithms/segment.py" />
      <source>classes</source>
      <translation>类别</translation>
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>Find cloud shadows</source>
      <translation>云影检测</translation>
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>Adds shadows to any cloud mask, by matching each cloud to dark ground along the sun's direction. Shadows that the mask already has are replaced.
It needs near infrared. Red and 1.6 µm help to keep lakes and dark fields out.</source>
      <translation>沿太阳方向将每块云与暗地表匹配，为任意云掩膜添加云影。掩膜中原有的云影将被替换。
需要近红外波段。红光和 1.6 µm 波段有助于排除湖泊和深色农田。</translation>
    </message>
    <message>
      <location filename="../algorithms/shadows.py" />
      <source>mask with shadows</source>
      <translation>含云影的掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{label}” ({name}) is blank: give it a value.</source>
      <translation>“{label}”（{name}）为空：请指定一个值。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{label}” ({name}) cannot be {value}: set it to a number from {low:g} to {high:g}.</source>
      <translation>“{label}”（{name}）不能为 {value}：请设为介于 {low:g} 和 {high:g} 之间的数。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{value}” cannot be loaded as “{label}” ({name}): check the path and the kind of layer.</source>
      <translation>无法将“{value}”加载为“{label}”（{name}）：请检查路径和图层类型。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{label}” ({name}) cannot be {value}: choose one of the values that it offers.</source>
      <translation>“{label}”（{name}）不能为 {value}：请从可选值中选择。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{text}” is not a list of numbers: write it like 0.15, 0.72.</source>
      <translation>“{text}”不是数值列表：请按 0.15, 0.72 的格式输入。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/arguments.py" />
      <source>“{old}” is open in QGIS or another program, so the result is “{new}”.</source>
      <translation>“{old}”已在 QGIS 或其他程序中打开，因此结果保存为“{new}”。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>1. Start here</source>
      <translation>1. 从这里开始</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>2. Get and prepare images</source>
      <translation>2. 获取与准备影像</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>3. More ways to detect</source>
      <translation>3. 更多检测方法</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>4. Work with masks</source>
      <translation>4. 处理掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>5. More ways to restore</source>
      <translation>5. 更多恢复方法</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>6. Whole workflows</source>
      <translation>6. 完整流程</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>7. Things to hand in</source>
      <translation>7. 提交成果</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>cloud,shadow,mask,satellite</source>
      <translation>云,阴影,云影,掩膜,卫星,云检测,去云</translation>
    </message>
    <message>
      <location filename="../algorithms/support/base.py" />
      <source>The computer ran out of memory: close other programs and try again.</source>
      <translation>计算机内存不足：请关闭其他程序后重试。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>Estimated, and not observed</source>
      <translation>估计值，而非观测值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>Data: add its provider's credit here</source>
      <translation>数据：请在此注明提供方</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>Restored</source>
      <translation>恢复结果</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>Restored using {days}</source>
      <translation>借助 {days} 恢复</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>As observed, {day}</source>
      <translation>原始观测，{day}</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>As observed</source>
      <translation>观测原图</translation>
    </message>
    <message>
      <location filename="../algorithms/support/figures/subject.py" />
      <source>{credit}. Cloud removed with Unclouded.</source>
      <translation>{credit}。由 Unclouded 去云。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Study area, as a rectangle</source>
      <translation>研究区（矩形）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Only the part of the scene inside this rectangle is used.</source>
      <translation>只使用影像在此矩形内的部分。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Pixels outside these polygons become no data.</source>
      <translation>这些多边形之外的像元设为无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Study area, as polygons</source>
      <translation>研究区（多边形）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Products as downloaded, or rasters with named bands.</source>
      <translation>下载所得的产品，或带波段名称的栅格。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Table</source>
      <translation>表格</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Left blank, it is summary.csv in the folder of results.</source>
      <translation>留空则为结果文件夹中的 summary.csv。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>A mask of 0 clear, 1 cloud, 2 shadow, 3 snow and 255 no data.</source>
      <translation>掩膜取值：0 晴空、1 云、2 云影、3 雪、255 无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>The image to examine. Its bands are found by their names unless you choose them.</source>
      <translation>要检测的影像。未手动选择的波段将按名称识别。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>The image to restore. Bands picked as separate layers join it in the result.</source>
      <translation>要恢复的影像。以单独图层选取的波段会一并写入结果。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>{role} band</source>
      <translation>{role}波段</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>A band of the image. Left blank, it is found from the band names.</source>
      <translation>影像的一个波段。留空则按波段名称识别。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Its number in every raster. Left blank, it is found from the band names.</source>
      <translation>该波段在每个栅格中的编号。留空则根据波段名称识别。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>{role} from another layer</source>
      <translation>{role}（取自其他图层）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>A separate raster for this band. It may have another resolution or CRS.</source>
      <translation>此波段的单独栅格，分辨率或坐标参照系可以不同。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Reflectance = stored value × scale + offset. Left blank, it is taken from the file or recognised from the values.</source>
      <translation>反射率 = 存储值 × 比例系数 + 偏移量。留空则取自文件，或根据数值识别。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Scale</source>
      <translation>比例系数</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Offset</source>
      <translation>偏移量</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Output mask</source>
      <translation>输出掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>0 clear, 1 cloud, 2 shadow, 3 snow or ice, 255 no data.</source>
      <translation>0 晴空、1 云、2 云影、3 冰雪、255 无数据。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Cloud, in percent of the pixels with data</source>
      <translation>云占有效像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Shadow, in percent of the pixels with data</source>
      <translation>云影占有效像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/support/form.py" />
      <source>Snow or ice, in percent of the pixels with data</source>
      <translation>冰雪占有效像元的百分比</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>The address of a STAC API, or one of these names: {names}. The area and the dates are sent to it.</source>
      <translation>STAC API 的地址，或以下名称之一：{names}。区域和日期将发送到该处。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Catalogue</source>
      <translation>目录</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Its id in the catalogue, or one of these names: {names}. All but the first need the Planetary Computer.</source>
      <translation>它在目录中的标识，或以下名称之一：{names}。除第一个外，都需要 Planetary Computer。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Collection</source>
      <translation>数据集</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Such as “red, nir” or “B04, B08”, or “all”. Left blank, they are blue, green, red, nir, cirrus, swir16 and swir22, as far as the collection has them.</source>
      <translation>如“red, nir”、“B04, B08”或“all”。留空则为 blue、green、red、nir、cirrus、swir16 和 swir22 中该数据集所具有的波段。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Bands</source>
      <translation>波段</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Left blank, it is the collection's own. A coarser one downloads far less.</source>
      <translation>留空则为数据集本身的分辨率。分辨率越粗，下载量越少。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Resolution, in metres</source>
      <translation>分辨率（米）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>One of QGIS's logins, for a catalogue that needs an account.</source>
      <translation>QGIS 中的一项认证配置，用于需要账号的目录。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Login</source>
      <translation>登录信息</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>The area to download. Give this, polygons or both.</source>
      <translation>要下载的区域。请给出此范围、多边形，或两者都给。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Add the dates to the project.</source>
      <translation>把这些日期添加到工程中。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Folder of dates</source>
      <translation>影像文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Dates that it holds already are not downloaded again.</source>
      <translation>其中已有的日期不会重复下载。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>The dates, as layers</source>
      <translation>各日期的图层</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Number of dates</source>
      <translation>日期数</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/catalogue.py" />
      <source>Imagery</source>
      <translation>影像</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>Other dates of the same place. They may have cloud, and another sensor, grid or CRS. For a date that has one layer for each band, list its layers together.</source>
      <translation>同一地点的其他时相。可以有云，也可以来自其他传感器、网格或坐标系。若某个时相每个波段一个图层，请将这些图层连续列出。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>For the first reference, if its bands are not found by their names.</source>
      <translation>用于第一幅参考影像（当无法按名称找到其波段时）。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>Reference: {role} band</source>
      <translation>参考影像：{role}波段</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>Reference: {role} from another layer</source>
      <translation>参考影像：来自其他图层的{role}</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>0 is the image itself, and 1, 2, … the main reference used. 101, 102, … are the same through a veil, 251 changed ground that looks like cloud or shadow and was kept, 252 the image with its haze taken out, 253 a veiled pixel that was kept, and 254 interpolation.</source>
      <translation>0 为影像本身，1、2……为主要使用的参考影像。101、102……为透过薄云所见的同一参考影像，251 为形似云或云影而被保留的变化地表，252 为去除薄雾后的影像，253 为被保留的薄云下像元，254 为插值。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/fill.py" />
      <source>Expected error (RMSE)</source>
      <translation>预期误差（RMSE）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Values of cloud</source>
      <translation>云的数值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Values of shadow</source>
      <translation>云影的数值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Values of snow</source>
      <translation>雪的数值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Values of no data</source>
      <translation>无数据的数值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>What the values mean in a mask that Unclouded did not write. Automatic knows providers' quality bands by name, checks any other mask against the image, and asks if in doubt.</source>
      <translation>非 Unclouded 生成的掩膜中各数值的含义。“自动”按名称识别提供方的质量波段，将其他掩膜与影像核对，有疑问时会询问。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Mask codes</source>
      <translation>掩膜编码</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Codes of the reference mask</source>
      <translation>参考掩膜的编码</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Left at Automatic, “Mask codes” applies.</source>
      <translation>保持“自动”时，采用“掩膜编码”。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Your own list, such as 1, 2, 8-10. A value in no list is clear.</source>
      <translation>自定义列表，如 1, 2, 8-10。未列出的数值视为晴空。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>For a probability layer, from 0 to 1 or in percent. Left blank, it is one half.</source>
      <translation>用于概率图层，取 0 到 1 或百分数。留空则为一半。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Probability threshold</source>
      <translation>概率阈值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Reference mask or polygons</source>
      <translation>参考掩膜或多边形</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>A mask that you trust, or polygons around all the cloud.</source>
      <translation>可信的掩膜，或圈出全部云的多边形。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>A field that holds clear, cloud, shadow or snow, or 0 to 3. If some polygons are clear, only pixels inside polygons are scored.</source>
      <translation>取值为 clear、cloud、shadow、snow 或 0 到 3 的字段。若有多边形为 clear，则只评价多边形内的像元。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Polygons that overrule the mask, as the dialog draws them. Their field “class” holds cloud, shadow, clear or snow. With no such field, all are cloud.</source>
      <translation>优先于掩膜的多边形，与对话框所绘制的相同。其“class”字段为 cloud、shadow、clear 或 snow。若无该字段，则全部视为云。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/mask.py" />
      <source>Corrections</source>
      <translation>修正</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/method.py" />
      <source>It runs with its defaults. A preset file takes its place.</source>
      <translation>按默认设置运行。若指定预设文件，则以预设文件为准。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/method.py" />
      <source>A method and its settings, saved from the dialog or by calibration.</source>
      <translation>由对话框或校准保存的方法及其设置。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Product</source>
      <translation>产品</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>The product as downloaded: its archive, its metadata file, or any of its band files.</source>
      <translation>下载所得的产品：其压缩包、元数据文件或任一波段文件。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Geolocation file</source>
      <translation>地理定位文件</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>The granule's 03 file, such as MOD03 or VNP03MOD. Left blank, MODIS uses its own points, and VIIRS the file that lies beside it.</source>
      <translation>该景的 03 文件，如 MOD03 或 VNP03MOD。留空时，MODIS 使用自带的定位点，VIIRS 使用同一文件夹中的文件。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Left blank, the product's own. A swath gets its UTM zone, or a polar CRS beyond 65°.</source>
      <translation>留空则沿用产品的坐标参照系。条带数据采用所在的 UTM 分带，纬度高于 65° 时采用极地坐标参照系。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>The pixel size in the units of the CRS. Left blank, the sensor's own.</source>
      <translation>像元大小，单位同坐标参照系。留空则用传感器的原始分辨率。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Write a MODIS or VIIRS swath as the sensor saw it, with no place on the map.</source>
      <translation>按传感器的观测行列写出 MODIS 或 VIIRS 条带，不带地图位置。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Keep sensor rows and columns</source>
      <translation>保留传感器行列</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>For a file that holds several dates: a day such as 2018-07-05, or its number from 1.</source>
      <translation>用于含多个日期的文件：填写日期（如 2018-07-05），或从 1 起的序号。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Date</source>
      <translation>日期</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>{sensor} bands</source>
      <translation>{sensor} 波段</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>For band files whose numbers could be of several sensors.</source>
      <translation>用于编号可能属于多种传感器的波段文件。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Sensor</source>
      <translation>传感器</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>For band files of another sensor, as in blue=5, green=6, red=7, nir=8.</source>
      <translation>用于其他传感器的波段文件，例如 blue=5, green=6, red=7, nir=8。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/product.py" />
      <source>Which band is which</source>
      <translation>波段对应关系</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Images or products of one place. Their dates come from their metadata or names.</source>
      <translation>同一地点的影像或产品。日期取自其元数据或名称。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Dates</source>
      <translation>时相</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Or a folder of dates</source>
      <translation>或时相所在的文件夹</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>One for each date, paired by name or day, or else by order. Left blank, their cloud is detected.</source>
      <translation>每个日期一个，按名称或日期配对，否则按顺序。留空则自动检测其云。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Masks of the dates</source>
      <translation>各时相的掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Take each date's cloud from the quality layer that came with it, such as SCL, QA_PIXEL or UDM2, in place of the detector.</source>
      <translation>从各日期附带的质量图层（如 SCL、QA_PIXEL 或 UDM2）读取云，代替检测器。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Use the providers' masks</source>
      <translation>使用提供方的掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Give either the dates or a folder of them.</source>
      <translation>请提供时相或其所在文件夹，二者选一。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>The dates come from the folder, so the layers under “Dates” are not used.</source>
      <translation>各时相取自文件夹，因此不使用“时相”下的图层。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Such as 2018-07-05. Earlier dates are left out.</source>
      <translation>例如 2018-07-05。更早的日期不参与。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/series.py" />
      <source>Later dates are left out.</source>
      <translation>更晚的日期不参与。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/table.py" />
      <source>Add the table to the project.</source>
      <translation>将表格添加到工程。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/forms/table.py" />
      <source>A CSV file, which QGIS and spreadsheets open.</source>
      <translation>CSV 文件，可用 QGIS 和电子表格打开。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/layers.py" />
      <source>“{name}” is a web map or virtual layer, which has no measured values to read: download the satellite image itself, or save the layer as a GeoTIFF.</source>
      <translation>“{name}”是网络地图或虚拟图层，没有可读取的观测值：请下载卫星影像本身，或将图层另存为 GeoTIFF。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/manual.py" />
      <source>Name</source>
      <translation>名称</translation>
    </message>
    <message>
      <location filename="../algorithms/support/manual.py" />
      <source>Parameter</source>
      <translation>参数</translation>
    </message>
    <message>
      <location filename="../algorithms/support/manual.py" />
      <source>Default</source>
      <translation>默认值</translation>
    </message>
    <message>
      <location filename="../algorithms/support/manual.py" />
      <source>Manual</source>
      <translation>使用手册</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>MODIS Level-1B to masked image</source>
      <translation>从 MODIS 1B 级数据到掩膜影像</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>The workflow of Xie, Ma and Liu (2018): calibrate, repair, grid and clip a granule, find its cloud by T1-T10, and set the cloud to 0.</source>
      <translation>解本巨、马浩和刘国柱（2018）的流程：对一景数据进行定标、修复、几何校正和裁剪，用 T1-T10 检测云，并将云像元设为 0。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Detect by grey level, then restore</source>
      <translation>灰度阈值检测并恢复</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>The workflow of Tian et al. (2007): find cloud and shadow in the near-infrared band, and replace them with α times a clear image of another date.</source>
      <translation>Tian 等（2007）的流程：在近红外波段检测云和云影，再用另一时相的无云影像乘以 α 进行替换。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Clean picture by T1-T10</source>
      <translation>用 T1-T10 得到无云图像</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Finds cloud by the multi-band thresholds of Xie, Ma and Liu (2018), widens the mask to the haze and shadow that they miss, and fills it from other dates with no seam.</source>
      <translation>用 Xie、Ma 和 Liu（2018）的多波段阈值检测云，将掩膜扩展到漏检的薄雾和阴影，再用其他时相无缝填补。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Clean picture, automatically</source>
      <translation>自动得到无云图像</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Removes cloud, shadow and gaps with nothing to set, and maps where each pixel came from. Open it in the Modeler to build your own steps around it.</source>
      <translation>无需设置即可去除云、阴影和空缺，并标出各像元的来源。可在模型构建器中打开，添加自己的步骤。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>Clean picture, with references from a catalogue</source>
      <translation>无云图像（参考影像取自在线目录）</translation>
    </message>
    <message>
      <location filename="../algorithms/support/models.py" />
      <source>For when you have no other date. It downloads the few that show the ground under the image's cloud, and removes the cloud with them.</source>
      <translation>用于没有其他日期的情形。它下载能看到该影像云下地面的少数几个日期，并用它们去云。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/network.py" />
      <source>The login cannot be used: check it under Settings → Options → Authentication.</source>
      <translation>无法使用该登录信息：请在“设置 → 选项 → 认证”中检查。</translation>
    </message>
    <message>
      <location filename="../algorithms/support/network.py" />
      <source>Only an HTTP proxy can be used: choose one under Settings → Options → Network.</source>
      <translation>只能使用 HTTP 代理：请在“设置 → 选项 → 网络”中选择。</translation>
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>Detect clouds and shadows by grey level</source>
      <translation>灰度阈值云和云影检测</translation>
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>The method of Tian et al. (2007). In the near-infrared band, bright pixels are cloud and dark ones are shadow. A median filter then cleans the shadows.
The defaults suit the paper's 8-bit Landsat scene. Read your own off the histogram.</source>
      <translation>Tian 等（2007）的方法。在近红外波段，亮像元判为云，暗像元判为云影，再用中值滤波去除云影噪声。
默认值适用于论文中的 8 位 Landsat 影像。请根据直方图选取自己的阈值。</translation>
    </message>
    <message>
      <location filename="../algorithms/threshold.py" />
      <source>threshold mask</source>
      <translation>阈值掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/widenmask.py" />
      <source>Widen mask with other dates</source>
      <translation>用其他时相扩展掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/widenmask.py" />
      <source>Adds to a mask the fringe, haze and shadow that it missed, by comparing the image with other dates. Nothing that the mask flags is taken away.
Use it ahead of “Restore from another date (α)”, or wherever only clear ground may count.</source>
      <translation>通过与其他时相比较，为掩膜补上漏检的云边、薄雾和阴影。掩膜已标记的像元不会被去掉。
可用于“用另一时相恢复（α）”之前，或任何只应使用晴空地表的场合。</translation>
    </message>
    <message>
      <location filename="../algorithms/widenmask.py" />
      <source>widened mask</source>
      <translation>扩展掩膜</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Make a table by zone and date</source>
      <translation>按分区和日期生成表格</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>For each field, sea or district on each date: its area of clear ground, cloud, shadow and snow, and the mean, median and spread of NDVI or other indices over its clear pixels.
A page of charts comes with the table.</source>
      <translation>给出每个地块、海域或行政区在每个日期的晴空地表、云、云影和积雪面积，以及晴空像元上 NDVI 等指数的平均值、中位数和离散程度。
表格附带一页图表。</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Polygons, which may overlap, or points, as in a CSV with columns of longitude and latitude. Each gets one row for each date.</source>
      <translation>面（可以重叠）或点，例如带经度和纬度列的 CSV。每个分区每个日期一行。</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>In metres. Left blank, a point stands for the pixel that it lies in.</source>
      <translation>单位为米。留空时，一个点代表它所在的像元。</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Radius around points</source>
      <translation>点周围的半径</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Indices and bands</source>
      <translation>指数和波段</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Any of ndvi, evi, ndre, ndmi, ndwi, ndsi and nbr, and bands such as red.</source>
      <translation>可选 ndvi、evi、ndre、ndmi、ndwi、ndsi 和 nbr，以及 red 等波段。</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>It is left out of the zones, and the table gains the ice's area and share.</source>
      <translation>陆地将从分区中扣除，表格会增加海冰的面积和占比。</translation>
    </message>
    <message>
      <location filename="../algorithms/zonetable.py" />
      <source>Charts of each zone, as a web page.</source>
      <translation>各分区的图表（网页）。</translation>
    </message>
    <message>
      <location filename="../ui/canvas/compare.py" />
      <source>Before</source>
      <translation>处理前</translation>
    </message>
    <message>
      <location filename="../ui/canvas/compare.py" />
      <source>Compare</source>
      <translation>对比</translation>
    </message>
    <message>
      <location filename="../ui/canvas/compare.py" />
      <source>Drag across the map to swipe between before and after, or hold B to flip.</source>
      <translation>在地图上拖动以卷帘对比处理前后，或按住 B 键切换。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/date_list.py" />
      <source>Ground seen</source>
      <translation>可见地面</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/date_list.py" />
      <source>Size</source>
      <translation>大小</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/date_list.py" />
      <source>Use</source>
      <translation>用途</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/date_list.py" />
      <source>The rest is cloud or shadow, or outside the pass.</source>
      <translation>其余部分是云、云影，或在过境范围之外。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/date_list.py" />
      <source>Reference</source>
      <translation>参考影像</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/place_row.py" />
      <source>The map view, a place's name, or 41°54′N 12°30′E</source>
      <translation>地图视图、地名，或 41°54′N 12°30′E</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/place_row.py" />
      <source> km across</source>
      <translation> km 见方</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/place_row.py" />
      <source>“{text}” is not a place: type its latitude and then its longitude, like 41.9, 12.5.</source>
      <translation>“{text}”不是一个地点：请先输入纬度再输入经度，如 41.9, 12.5。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/place_row.py" />
      <source>The name cannot be looked up ({reason}): type its latitude and longitude.</source>
      <translation>无法查询该地名（{reason}）：请输入其纬度和经度。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/place_row.py" />
      <source>The map shows no place yet: type a name or a latitude and longitude, or add a base map and zoom in.</source>
      <translation>地图尚未显示任何地点：请输入地名或纬度和经度，或添加底图并放大。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Get imagery</source>
      <translation>获取影像</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Or type the address of any STAC API.</source>
      <translation>也可输入任意 STAC API 的地址。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Or type the id of any collection.</source>
      <translation>也可输入任意数据集的标识。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>From its metadata or its name</source>
      <translation>取自其元数据或名称</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Search</source>
      <translation>检索</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Study area</source>
      <translation>研究区</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Or one day</source>
      <translation>或某一天</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Search sends the area and the dates to {address}. No image of yours is sent.</source>
      <translation>检索会把区域和日期发送到 {address}。不会发送你的任何影像。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>the catalogue</source>
      <translation>目录</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>It sends the place's name to QGIS's geocoder, Nominatim.</source>
      <translation>地名将发送给 QGIS 的地理编码服务 Nominatim。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Searching…</source>
      <translation>正在检索…</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Cancelled.</source>
      <translation>已取消。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>The ticked dates are the fewest that show the ground under the cloud.</source>
      <translation>勾选的是能看到云下地面的最少日期。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Click the date that you want. Any dates that can fill its cloud are ticked too. If it is cloudy and none is, search a longer period.</source>
      <translation>点击所需的日期。能填补其云区的日期也会被勾选。如果它有云却没有其他日期被勾选，请搜索更长的时段。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>The place is {name}.</source>
      <translation>地点为 {name}。</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Download {size}</source>
      <translation>下载 {size}</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Download</source>
      <translation>下载</translation>
    </message>
    <message>
      <location filename="../ui/catalogue/window.py" />
      <source>Search, and tick at least one date.</source>
      <translation>请先检索，并至少勾选一个日期。</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Preview</source>
      <translation>预览</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Copy these settings as a Python call</source>
      <translation>将这些设置复制为 Python 调用</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Help</source>
      <translation>帮助</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>1. Image</source>
      <translation>1. 影像</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>2. Mask</source>
      <translation>2. 掩膜</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>3. Restore</source>
      <translation>3. 恢复</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Hand in</source>
      <translation>提交</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Working…</source>
      <translation>正在处理…</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Clean the image</source>
      <translation>清理影像</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Make the mask</source>
      <translation>生成掩膜</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Remove clouds with α</source>
      <translation>用 α 去云</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>The call is on the clipboard.</source>
      <translation>调用代码已复制到剪贴板。</translation>
    </message>
    <message>
      <location filename="../ui/dialog.py" />
      <source>Draw a few polygons over cloud and over clear ground, then press Calibrate.</source>
      <translation>请在云和晴空地表上各绘制几个多边形，然后点击“校准”。</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>Export a figure…</source>
      <translation>导出图件…</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>Export the result…</source>
      <translation>导出结果…</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>Edit the figure</source>
      <translation>编辑图件</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>Mask as polygons…</source>
      <translation>掩膜转多边形…</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>There is no result yet: make one, or select one in the layers.</source>
      <translation>还没有结果：请先生成结果，或在图层中选择一个。</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>Export</source>
      <translation>导出</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>“{path}” is written.</source>
      <translation>已写出“{path}”。</translation>
    </message>
    <message>
      <location filename="../ui/figure/buttons.py" />
      <source>figure</source>
      <translation>插图</translation>
    </message>
    <message>
      <location filename="../ui/pages/bands.py" />
      <source>Not found</source>
      <translation>未找到</translation>
    </message>
    <message>
      <location filename="../ui/pages/bands.py" />
      <source>This layer</source>
      <translation>本图层</translation>
    </message>
    <message>
      <location filename="../ui/pages/bands.py" />
      <source>Take this band from a separate layer.</source>
      <translation>从单独的图层获取此波段。</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>Load a preset file</source>
      <translation>加载预设文件</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>Save as a preset file</source>
      <translation>另存为预设文件</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>Reset to the defaults</source>
      <translation>重置为默认值</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>Preset</source>
      <translation>预设</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>Your own values</source>
      <translation>自定义值</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>all dates</source>
      <translation>所有日期</translation>
    </message>
    <message>
      <location filename="../ui/pages/detect.py" />
      <source>The paper's values for {name}</source>
      <translation>论文中{name}的取值</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>A mask that exists</source>
      <translation>已有的掩膜</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>What its values mean, if another tool made it.</source>
      <translation>若由其他工具生成，其各值的含义。</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>Moving it reads the mask as a probability, with cloud above this.</source>
      <translation>拖动后，掩膜按概率读取，高于此值即为云。</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>Choose…</source>
      <translation>选择…</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>An earlier result, a quality band, or another tool's mask.</source>
      <translation>先前的结果、质量波段或其他工具的掩膜。</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>Use the product's own quality band</source>
      <translation>使用产品自带的质量波段</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>Open a mask file…</source>
      <translation>打开掩膜文件…</translation>
    </message>
    <message>
      <location filename="../ui/pages/existing_mask.py" />
      <source>There is no mask: choose one, or another method.</source>
      <translation>没有掩膜：请选择一个，或改用其他方法。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Open…</source>
      <translation>打开…</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>A satellite product as it was downloaded, any raster, or a plain picture.</source>
      <translation>下载所得的卫星产品、任意栅格或普通图片。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Get imagery…</source>
      <translation>获取影像…</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Download the map view from a public catalogue.</source>
      <translation>从公共目录下载地图视图范围内的影像。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Try the sample scene</source>
      <translation>试用示例影像</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Show in natural colours</source>
      <translation>以自然色显示</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Restyles the layer, and its results with it.</source>
      <translation>重设该图层及其结果的样式。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Bands and units</source>
      <translation>波段和单位</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>automatic</source>
      <translation>自动</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Reflectance = stored value × scale + offset.</source>
      <translation>反射率 = 存储值 × 比例系数 + 偏移量。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>There is no image: open a product or file, get imagery, or try the sample scene.</source>
      <translation>没有影像：请打开产品或文件、获取影像，或试用示例场景。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>“{text}” is not a number: write it like 0.0001.</source>
      <translation>“{text}”不是数值：请按 0.0001 的格式输入。</translation>
    </message>
    <message>
      <location filename="../ui/pages/image.py" />
      <source>Units: {notes}.</source>
      <translation>单位：{notes}。</translation>
    </message>
    <message>
      <location filename="../ui/pages/jobs.py" />
      <source>Clean one image</source>
      <translation>单景去云</translation>
    </message>
    <message>
      <location filename="../ui/pages/jobs.py" />
      <source>A season</source>
      <translation>整季影像</translation>
    </message>
    <message>
      <location filename="../ui/pages/jobs.py" />
      <source>Figures for fields…</source>
      <translation>地块统计…</translation>
    </message>
    <message>
      <location filename="../ui/pages/jobs.py" />
      <source>Sea ice…</source>
      <translation>海冰…</translation>
    </message>
    <message>
      <location filename="../ui/pages/jobs.py" />
      <source>More for this image</source>
      <translation>此影像的更多工具</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>red</source>
      <translation>红光</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>cirrus</source>
      <translation>卷云</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>coastal</source>
      <translation>海岸</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>red vs 1.6 µm</source>
      <translation>红光比 1.6 µm</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>It flags {flagged:.1%} of the view, and alone {alone:.1%}.</source>
      <translation>它标记了视图的 {flagged:.1%}，单独标记了 {alone:.1%}。</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>Test {name} is off.</source>
      <translation>判据 {name} 已关闭。</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>Test {name} is skipped, as the image lacks a band for it.</source>
      <translation>影像缺少所需波段，已跳过判据 {name}。</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>{name} has no effect now: no pixel can meet the rest of its test.</source>
      <translation>{name} 目前不起作用：没有像元能满足该判据的其余条件。</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source>{name} has no effect now: test {tests} already flags the pixels near it.</source>
      <translation>{name} 目前不起作用：判据 {tests} 已标记其附近的像元。</translation>
    </message>
    <message>
      <location filename="../ui/pages/multiband.py" />
      <source> or </source>
      <translation> 或 </translation>
    </message>
    <message>
      <location filename="../ui/pages/output.py" />
      <source>Beside the project</source>
      <translation>工程文件旁</translation>
    </message>
    <message>
      <location filename="../ui/pages/output.py" />
      <source>Each run gets files of its own. With no folder, they are temporary until you save the project, and are then kept beside it.</source>
      <translation>每次运行都有各自的文件。若未选文件夹，它们在保存工程前是临时的，保存后则存放在工程旁。</translation>
    </message>
    <message>
      <location filename="../ui/pages/output.py" />
      <source>A new name for each run</source>
      <translation>每次运行使用新名称</translation>
    </message>
    <message>
      <location filename="../ui/pages/output.py" />
      <source>“{name}” exists, and the next run will replace it.</source>
      <translation>“{name}”已存在，下次运行将替换它。</translation>
    </message>
    <message>
      <location filename="../ui/pages/panels.py" />
      <source>Copy the command that installs it</source>
      <translation>复制安装命令</translation>
    </message>
    <message>
      <location filename="../ui/pages/panels.py" />
      <source>Tests that this image's bands allow:</source>
      <translation>此影像的波段支持的判据：</translation>
    </message>
    <message>
      <location filename="../ui/pages/panels.py" />
      <source>Show the false-colour composite</source>
      <translation>显示假彩色合成影像</translation>
    </message>
    <message>
      <location filename="../ui/pages/panels.py" />
      <source>Shadow</source>
      <translation>云影</translation>
    </message>
    <message>
      <location filename="../ui/pages/panels.py" />
      <source>Suggest both from the histogram</source>
      <translation>根据直方图推荐两个阈值</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>No other date</source>
      <translation>没有其他日期</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>An image of the same place on another date.</source>
      <translation>同一地点其他日期的影像。</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Open a product or file of another date</source>
      <translation>打开其他日期的产品或文件</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Find clearer dates…</source>
      <translation>查找更晴朗的日期…</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Download dates that show the ground under the cloud.</source>
      <translation>下载能看到云下地面的日期。</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>The reference's bands</source>
      <translation>参考影像的波段</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Add another date…</source>
      <translation>添加其他时相…</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Reference {number}</source>
      <translation>参考影像 {number}</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Seamless fill</source>
      <translation>无缝填补</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Published: α × reference</source>
      <translation>论文方法：α × 参考影像</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Preview what will be replaced</source>
      <translation>预览将被替换的区域</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Clean it with no other date</source>
      <translation>不用其他日期进行清理</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Only the published method has an α, so that method is now chosen.</source>
      <translation>只有已发表的方法才有 α，因此现已选用该方法。</translation>
    </message>
    <message>
      <location filename="../ui/pages/restore.py" />
      <source>Compute α from the clear pixels</source>
      <translation>由晴空像元计算 α</translation>
    </message>
    <message>
      <location filename="../ui/preview/inspector.py" />
      <source>Click a pixel on the map to see its values and tests</source>
      <translation>点击地图上的像元，查看其数值和判据</translation>
    </message>
    <message>
      <location filename="../ui/preview/inspector.py" />
      <source>Click a pixel of the image on the map.</source>
      <translation>请在地图上点击影像的一个像元。</translation>
    </message>
    <message>
      <location filename="../ui/preview/inspector.py" />
      <source>column {column}, row {row}</source>
      <translation>第 {column} 列，第 {row} 行</translation>
    </message>
    <message>
      <location filename="../ui/steps.py" />
      <source>corrected mask</source>
      <translation>修正后的掩膜</translation>
    </message>
    <message>
      <location filename="../ui/task.py" />
      <source>Unclouded failed unexpectedly ({reason}): please report it, with the details in the Log Messages panel.</source>
      <translation>Unclouded 意外出错（{reason}）：请报告此问题，并附上“日志消息”面板中的详细信息。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>The whole image</source>
      <translation>整幅影像</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>The map view</source>
      <translation>当前地图范围</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>A drawn rectangle</source>
      <translation>绘制的矩形</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>A layer's polygons</source>
      <translation>图层中的多边形</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>Selected polygons</source>
      <translation>选中的多边形</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>The results are cut to it. The preview still shows all.</source>
      <translation>结果将裁剪到此范围。预览仍显示全部。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>Drag on the map</source>
      <translation>在地图上拖动</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>The study area is not drawn yet: drag a rectangle on the map.</source>
      <translation>尚未绘制研究区：请在地图上拖出一个矩形。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/area_row.py" />
      <source>The study area has no polygons: choose a layer, or select some in it.</source>
      <translation>研究区没有多边形：请选择一个图层，或在其中选中一些多边形。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/calibration_row.py" />
      <source>Mask or polygons…</source>
      <translation>掩膜或多边形…</translation>
    </message>
    <message>
      <location filename="../ui/widgets/calibration_row.py" />
      <source>Draw polygons over cloud and clear ground</source>
      <translation>在云和晴空地表上绘制多边形</translation>
    </message>
    <message>
      <location filename="../ui/widgets/calibration_row.py" />
      <source>Calibrate</source>
      <translation>校准</translation>
    </message>
    <message>
      <location filename="../ui/widgets/calibration_row.py" />
      <source>Fit T1-T10 to this mask or these polygons.</source>
      <translation>根据此掩膜或这些多边形拟合 T1-T10。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/calibration_row.py" />
      <source>Calibration samples</source>
      <translation>校准样本</translation>
    </message>
    <message>
      <location filename="../ui/widgets/carried_over.py" />
      <source>Reset</source>
      <translation>重置</translation>
    </message>
    <message>
      <location filename="../ui/widgets/carried_over.py" />
      <source>Kept from your last work: {settings}.</source>
      <translation>沿用了上次工作的设置：{settings}。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>Brush: drag on the map</source>
      <translation>画笔：在地图上拖动</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>Polygon: click its corners, and right-click to finish</source>
      <translation>多边形：点击各顶点，右键结束</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>Whole object: click a false cloud or shadow to remove it, a missed one to add it</source>
      <translation>整个对象：点击误判的云或阴影以移除，点击漏判的以添加</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>Undo the last correction</source>
      <translation>撤销上一次修正</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>What the brush and the polygon draw.</source>
      <translation>画笔和多边形所绘制的类别。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source> px</source>
      <translation> 像素</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>The brush's width, in pixels of the screen.</source>
      <translation>画笔宽度，以屏幕像素计。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>Correct</source>
      <translation>修正</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>That place is not on the image: draw over the image.</source>
      <translation>该位置不在影像上：请在影像上绘制。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/correction_row.py" />
      <source>No cloud or shadow stands out there: click its middle, or use the brush.</source>
      <translation>该处没有明显的云或阴影：请点击其中部，或使用画笔。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/histogram.py" />
      <source>The pixels in view. Drag a line to move its threshold.</source>
      <translation>视图内的像元。拖动线条可调整对应阈值。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/hue_plot.py" />
      <source>Low</source>
      <translation>低云</translation>
    </message>
    <message>
      <location filename="../ui/widgets/hue_plot.py" />
      <source>High</source>
      <translation>高云</translation>
    </message>
    <message>
      <location filename="../ui/widgets/hue_plot.py" />
      <source>The pixels in view. Drag the side or bottom of a box to move a limit.</source>
      <translation>视图内的像元。拖动方框的侧边或底边可调整阈值。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/notice.py" />
      <source>{warning} The same holds for {count} more.</source>
      <translation>{warning} 另有 {count} 项情况相同。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/notice.py" />
      <source>More</source>
      <translation>更多</translation>
    </message>
    <message>
      <location filename="../ui/widgets/run_bar.py" />
      <source>Cancel</source>
      <translation>取消</translation>
    </message>
    <message>
      <location filename="../ui/widgets/run_bar.py" />
      <source>Mask only</source>
      <translation>仅生成掩膜</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>{image}, filled from {others}</source>
      <translation>{image}，由 {others} 填补</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>What was found, in percent of the part of the image that is in view.</source>
      <translation>检测结果，按视图内影像的百分比计。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>This is a rough sketch. The true picture is on its way.</source>
      <translation>这只是粗略的草图，准确的画面正在生成。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>The image is out of view</source>
      <translation>影像不在视图内</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>cloud</source>
      <translation>云</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>shadow</source>
      <translation>阴影</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>snow or ice</source>
      <translation>冰雪</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>In this view:</source>
      <translation>当前视图中：</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>To be replaced: {share:.1f}% of the view.</source>
      <translation>将替换视图的 {share:.1f}%。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Most of the result is an estimate.</source>
      <translation>结果的大部分是估计值。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Haze is taken out of {share:.1f}%.</source>
      <translation>{share:.1f}% 的区域去除了薄云。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>{share:.1f}% stays, as the other dates show it to be ground.</source>
      <translation>{share:.1f}% 的区域保持不变，因为其他日期表明那里是地表。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Edges and haze will be replaced too: see Restore.</source>
      <translation>边缘和薄雾也将被替换：见“恢复”页。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Cloud outside the mask stays: widen the mask under Restore to take it in.</source>
      <translation>掩膜之外的云仍会保留：如需一并去除，请在“恢复”页中扩大掩膜。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>That leaves out {share:.0f}% of the pass, where the sun is too low.</source>
      <translation>不含此次过境中太阳过低的 {share:.0f}%。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Done: haze is taken out of {CORRECTED_PERCENT:.1f}%, and {INTERPOLATED_PERCENT:.1f}% is interpolated. The layer of sources shows where.</source>
      <translation>完成：{CORRECTED_PERCENT:.1f}% 已去除薄雾，{INTERPOLATED_PERCENT:.1f}% 为插值。来源图层标出了具体位置。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Done: the mask has {cloud:.1f}% cloud and {shadow:.1f}% shadow.</source>
      <translation>完成：掩膜中云占 {cloud:.1f}%，云影占 {shadow:.1f}%。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Snow and ice cover {share:.1f}%.</source>
      <translation>冰雪占 {share:.1f}%。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Done: {share:.1f}% of the image was replaced.</source>
      <translation>完成：影像的 {share:.1f}% 已被替换。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>If it looks dark, press “Show in natural colours” under Image.</source>
      <translation>如果画面偏暗，请在“影像”页点击“以自然色显示”。</translation>
    </message>
    <message>
      <location filename="../ui/widgets/status.py" />
      <source>Hold B to see it before.</source>
      <translation>按住 B 键查看处理前的影像。</translation>
    </message>
    <message>
      <location filename="../ui/work/corrections.py" />
      <source>The file of “{name}” is missing: repair that layer, or remove it.</source>
      <translation>“{name}”的文件已丢失：请修复该图层或将其移除。</translation>
    </message>
    <message>
      <location filename="../ui/work/corrections.py" />
      <source>“{name}” has edits that are not saved: undo those in QGIS, or save them first.</source>
      <translation>“{name}”有尚未保存的编辑：请在 QGIS 中撤销，或先保存。</translation>
    </message>
    <message>
      <location filename="../ui/work/corrections.py" />
      <source>“{name}” cannot be changed: check that its file may be written to.</source>
      <translation>无法修改“{name}”：请检查其文件是否可写。</translation>
    </message>
    <message>
      <location filename="../ui/work/corrections.py" />
      <source>corrections</source>
      <translation>修正</translation>
    </message>
    <message>
      <location filename="../ui/work/inputs.py" />
      <source>Open a product or file</source>
      <translation>打开产品或文件</translation>
    </message>
    <message>
      <location filename="../ui/work/saving.py" />
      <source>These results are temporary, and are lost when QGIS closes: {names}. Save them?</source>
      <translation>以下结果是临时的，关闭 QGIS 后将丢失：{names}。是否保存？</translation>
    </message>
    <message>
      <location filename="../ui/work/unsaved.py" />
      <source>Keep…</source>
      <translation>保留…</translation>
    </message>
    <message>
      <location filename="../ui/work/unsaved.py" />
      <source>Save them in a folder. Saving the project also keeps them.</source>
      <translation>将它们保存到文件夹。保存工程也会保留它们。</translation>
    </message>
    <message>
      <location filename="../ui/work/unsaved.py" />
      <source>The results are temporary.</source>
      <translation>结果是临时的。</translation>
    </message>
    <message>
      <location filename="../ui/work/unsaved.py" />
      <source>Keep the results in</source>
      <translation>结果保存到</translation>
    </message>
  </context>
</TS>
