<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
 <!-- Model-translated: no native speaker has reviewed it. -->
 <context>
  <name>OrthoGeoid</name>
  <message>
   <source>the built-in model</source>
   <translation>le modèle intégré</translation>
  </message>
  <message>
   <source>The values would fit if they were in {unit}: convert them to mGal.</source>
   <translation>Les valeurs concorderaient si elles étaient en {unit} : convertissez-les en mGal.</translation>
  </message>
  <message>
   <source>perhaps in {unit}</source>
   <translation>peut-être en {unit}</translation>
  </message>
  <message>
   <source>The anomalies in '{name}' run from {lowest:g} to {highest:g}. They must be in mGal.</source>
   <translation>Les anomalies de « {name} » vont de {lowest:g} à {highest:g}. Elles doivent être en mGal.</translation>
  </message>
  <message>
   <source>The model '{name}' runs from {lowest:g} to {highest}. A geoid stays within ±{largest:g} m: check its unit and what it holds.</source>
   <translation>Le modèle « {name} » va de {lowest:g} à {highest}. Un géoïde reste entre ±{largest:g} m : vérifiez son unité et son contenu.</translation>
  </message>
  <message>
   <source>The nodes of '{name}' with the value {marker:g} were taken as voids.</source>
   <translation>Les nœuds de « {name} » qui valent {marker:g} ont été traités comme des lacunes.</translation>
  </message>
  <message>
   <source>the geoid model</source>
   <translation>la grille du géoïde</translation>
  </message>
  <message>
   <source>at a void or the rim of the geoid model</source>
   <translation>sur une lacune ou au bord du modèle de géoïde</translation>
  </message>
  <message>
   <source>At {count} point, '{name}' is {most:.0f} m off the built-in model. Check it there for voids that are not declared as nodata.</source>
   <translation>En {count} point, « {name} » s’écarte de {most:.0f} m du modèle intégré. Cherchez-y des lacunes non déclarées comme nodata.</translation>
  </message>
  <message>
   <source>At {count} points, '{name}' is up to {most:.0f} m off the built-in model. Check it there for voids that are not declared as nodata.</source>
   <translation>En {count} points, « {name} » s’écarte du modèle intégré, jusqu’à {most:.0f} m. Cherchez-y des lacunes non déclarées comme nodata.</translation>
  </message>
  <message>
   <source>the geoid is {value:+.1f} m off the built-in model</source>
   <translation>le géoïde s’écarte de {value:+.1f} m du modèle intégré</translation>
  </message>
  <message>
   <source>It looks like {what}, but must be {wanted}.</source>
   <translation>La grille semble contenir {what}, mais doit contenir {wanted}.</translation>
  </message>
  <message>
   <source>Check that it is a geoid in metres above GRS80 or WGS 84, with the right CRS.</source>
   <translation>Vérifiez qu’il s’agit d’un géoïde en mètres au-dessus de GRS80 ou de WGS 84, et que son SCR est le bon.</translation>
  </message>
  <message>
   <source>Check that it is {wanted} in mGal, with the right CRS.</source>
   <translation>Vérifiez que la grille contient {wanted} en mGal, et que son SCR est le bon.</translation>
  </message>
  <message>
   <source>a geoid</source>
   <translation>un géoïde</translation>
  </message>
  <message>
   <source>free-air anomalies</source>
   <translation>des anomalies à l’air libre</translation>
  </message>
  <message>
   <source>Bouguer anomalies</source>
   <translation>des anomalies de Bouguer</translation>
  </message>
  <message>
   <source>a no-topography disturbance</source>
   <translation>une perturbation sans topographie</translation>
  </message>
  <message>
   <source>a DEM</source>
   <translation>un MNT</translation>
  </message>
  <message>
   <source>points</source>
   <translation>points</translation>
  </message>
  <message>
   <source>stations</source>
   <translation>stations</translation>
  </message>
  <message>
   <source>the DEM does not fit the world relief</source>
   <translation>le MNT ne concorde pas avec le relief mondial</translation>
  </message>
  <message>
   <source>the DEM is outside the area of its CRS</source>
   <translation>le MNT est hors du domaine de son SCR</translation>
  </message>
  <message>
   <source>the anomalies do not fit the built-in model</source>
   <translation>les anomalies ne concordent pas avec le modèle intégré</translation>
  </message>
  <message>
   <source>the disturbance does not fit the built-in model</source>
   <translation>la perturbation ne concorde pas avec le modèle intégré</translation>
  </message>
  <message>
   <source>in a void of the DEM</source>
   <translation>dans une lacune du MNT</translation>
  </message>
  <message>
   <source>on an ice sheet, which was taken as rock</source>
   <translation>sur un inlandsis, pris pour de la roche</translation>
  </message>
  <message>
   <source>near a gap in the DEM that held zeros</source>
   <translation>près d’une lacune du MNT qui contenait des zéros</translation>
  </message>
  <message>
   <source>next to a void of the DEM</source>
   <translation>près d’une lacune du MNT</translation>
  </message>
  <message>
   <source>{value:.0f} m above the DEM surface</source>
   <translation>{value:.0f} m au-dessus de la surface du MNT</translation>
  </message>
  <message>
   <source>{value:.0f} m below the DEM surface</source>
   <translation>{value:.0f} m sous la surface du MNT</translation>
  </message>
  <message>
   <source>{count} height, {height:g}, is far off the DEM. {cause}</source>
   <translation>{count} altitude, {height:g}, est loin du MNT. {cause}</translation>
  </message>
  <message>
   <source>{count} heights such as {height:g} are far off the DEM. {cause}</source>
   <translation>{count} altitudes telles que {height:g} sont loin du MNT. {cause}</translation>
  </message>
  <message>
   <source>Most {points} are far off the DEM, typically by {offset:+.0f} m. Check that they and the DEM both have heights in metres above sea level, and the right CRS.</source>
   <translation>La plupart des {points} sont loin du MNT, typiquement de {offset:+.0f} m. Vérifiez que leurs altitudes et celles du MNT sont en mètres au-dessus du niveau de la mer, et que les SCR sont les bons.</translation>
  </message>
  <message>
   <source>The heights of the {points} are 3.28 times those of the DEM, so they are in feet. Set their unit, or convert them to metres.</source>
   <translation>Les altitudes des {points} valent 3,28 fois celles du MNT : elles sont donc en pieds. Indiquez leur unité, ou convertissez-les en mètres.</translation>
  </message>
  <message>
   <source>The heights of the DEM are 3.28 times those of the {points}, so they are in feet. Set the unit of the DEM, or convert it to metres.</source>
   <translation>Les altitudes du MNT valent 3,28 fois celles des {points} : elles sont donc en pieds. Indiquez l'unité du MNT, ou convertissez-le en mètres.</translation>
  </message>
  <message>
   <source>The heights of the {points} are far off the DEM. {cause}</source>
   <translation>Les altitudes des {points} sont loin du MNT. {cause}</translation>
  </message>
  <message>
   <source>The geoid is {geoid:+.0f} m high there, so the {points} seem to have ellipsoidal heights. Convert them.</source>
   <translation>Le géoïde y est à {geoid:+.0f} m : les {points} semblent donc avoir des hauteurs ellipsoïdales. Convertissez-les.</translation>
  </message>
  <message>
   <source>perhaps an ellipsoidal height</source>
   <translation>peut-être une hauteur ellipsoïdale</translation>
  </message>
  <message>
   <source>The geoid is {geoid:+.0f} m high there, so the DEM seems to have ellipsoidal heights. Convert it.</source>
   <translation>Le géoïde y est à {geoid:+.0f} m : le MNT semble donc contenir des hauteurs ellipsoïdales. Convertissez-le.</translation>
  </message>
  <message>
   <source>perhaps the DEM has ellipsoidal heights</source>
   <translation>le MNT contient peut-être des hauteurs ellipsoïdales</translation>
  </message>
  <message>
   <source>Check whether they, or the DEM, have ellipsoidal heights or a local datum.</source>
   <translation>Vérifiez si leurs altitudes, ou celles du MNT, sont ellipsoïdales ou dans un système local.</translation>
  </message>
  <message>
   <source>The {points} are all off the DEM by about {offset:+.0f} m. {cause} Both must be above sea level.</source>
   <translation>L’ensemble des {points} s’écarte du MNT d’environ {offset:+.0f} m. {cause} Les deux doivent se rapporter au niveau de la mer.</translation>
  </message>
  <message>
   <source>The levelled differences lead far off the DEM. {cause}</source>
   <translation>Les dénivelées mènent loin du MNT. {cause}</translation>
  </message>
  <message>
   <source>Most sections rise or fall more than their benchmarks are apart, by up to {most:.0f} m. Unless they go down a shaft, the differences are in millimetres or centimetres: convert them to metres.</source>
   <translation>La plupart des sections montent ou descendent de plus que la distance entre leurs repères, jusqu’à {most:.0f} m. À moins qu’elles ne suivent un puits, les dénivelées sont en millimètres ou en centimètres : convertissez-les en mètres.</translation>
  </message>
  <message>
   <source>the levelled differences do not fit the ground</source>
   <translation>les dénivelées ne concordent pas avec le terrain</translation>
  </message>
  <message>
   <source>normal gravity used</source>
   <translation>pesanteur normale utilisée</translation>
  </message>
  <message>
   <source>{value:+.0f} m off the world relief</source>
   <translation>à {value:+.0f} m du relief mondial</translation>
  </message>
  <message>
   <source>gravity is {value:+.0f} mGal off that expected at this place and height</source>
   <translation>la pesanteur s’écarte de {value:+.0f} mGal de celle attendue en ce lieu et à cette altitude</translation>
  </message>
  <message>
   <source>The values look like Bouguer anomalies, but must be free-air anomalies.</source>
   <translation>Les valeurs ressemblent à des anomalies de Bouguer, mais doivent être des anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>perhaps a Bouguer anomaly</source>
   <translation>peut-être une anomalie de Bouguer</translation>
  </message>
  <message>
   <source>The gravity values run from {lowest:g} to {highest:g}. They must be observed gravity, near 980000 mGal, and not anomalies. Leave gravity out to use normal gravity.</source>
   <translation>Les valeurs de pesanteur vont de {lowest:g} à {highest:g}. Il faut la pesanteur observée, proche de 980000 mGal, et non des anomalies. N’indiquez pas de pesanteur pour utiliser la pesanteur normale.</translation>
  </message>
  <message>
   <source>The gravity values were taken as {unit}.</source>
   <translation>Les valeurs de pesanteur ont été lues en {unit}.</translation>
  </message>
  <message>
   <source>no gravity: {instead}</source>
   <translation>pas de pesanteur : {instead}</translation>
  </message>
  <message>
   <source>gravity {value:g} is not plausible: {instead}</source>
   <translation>la pesanteur {value:g} n’est pas plausible : {instead}</translation>
  </message>
  <message>
   <source>The gravity values are just normal gravity, and cannot have been observed.</source>
   <translation>Les valeurs de pesanteur ne sont que la pesanteur normale, et ne peuvent pas avoir été observées.</translation>
  </message>
  <message>
   <source>Check the gravity, the height and the position.</source>
   <translation>Vérifiez la pesanteur, l’altitude et la position.</translation>
  </message>
  <message>
   <source>At {count} point, gravity is {misfit:+.0f} mGal off that of the built-in model at its place and height. {cause}</source>
   <translation>En {count} point, la pesanteur s’écarte de {misfit:+.0f} mGal de celle du modèle intégré en ce lieu et à cette altitude. {cause}</translation>
  </message>
  <message>
   <source>At {count} points, gravity is typically {misfit:+.0f} mGal off that of the built-in model at their places and heights. {cause}</source>
   <translation>En {count} points, la pesanteur s’écarte typiquement de {misfit:+.0f} mGal de celle du modèle intégré en ces lieux et à ces altitudes. {cause}</translation>
  </message>
  <message>
   <source>That is right for a mine or an aircraft. Else check the height and the position.</source>
   <translation>C’est normal pour une mine ou un avion. Sinon, vérifiez l’altitude et la position.</translation>
  </message>
  <message>
   <source>{count} point is {misfit:+.0f} m off the world relief. {cause}</source>
   <translation>{count} point est à {misfit:+.0f} m du relief mondial. {cause}</translation>
  </message>
  <message>
   <source>{count} points are off the world relief, typically by {misfit:+.0f} m. {cause}</source>
   <translation>{count} points s’écartent du relief mondial, typiquement de {misfit:+.0f} m. {cause}</translation>
  </message>
  <message>
   <source>The source</source>
   <translation>La source</translation>
  </message>
  <message>
   <source>Joining the tiles…</source>
   <translation>Assemblage des dalles…</translation>
  </message>
  <message>
   <source>The extent spans {width:.0f} degrees of longitude. If it is meant to cross the antimeridian, let it run beyond 180, as from 178 to 182, or give it in a projected CRS.</source>
   <translation>L’emprise couvre {width:.0f} degrés de longitude. Si elle doit franchir l’antiméridien, prolongez-la au-delà de 180, par exemple de 178 à 182, ou donnez-la dans un SCR projeté.</translation>
  </message>
  <message>
   <source>The DEM would have {columns} x {rows} cells; the limit is {most:,}. Choose a smaller extent, or cells of 90 m.</source>
   <translation>Le MNT aurait {columns} x {rows} cellules ; la limite est de {most:,}. Choisissez une emprise plus petite, ou des cellules de 90 m.</translation>
  </message>
  <message>
   <source>GLO-30 lacks these tiles, so GLO-90 fills them: {tiles}.</source>
   <translation>Ces dalles manquent dans GLO-30 ; GLO-90 les remplace donc : {tiles}.</translation>
  </message>
  <message>
   <source>The service does not list these tiles, so they are sea at 0 m. But the built-in world relief has land there: {tiles}.</source>
   <translation>Le service ne répertorie pas ces dalles, qui sont donc de la mer à 0 m. Or le relief mondial intégré y a des terres : {tiles}.</translation>
  </message>
  <message>
   <source>The whole area is open sea, so the DEM is 0 m everywhere. Check the extent.</source>
   <translation>Toute la zone est en pleine mer ; le MNT vaut donc 0 m partout. Vérifiez l’emprise.</translation>
  </message>
  <message>
   <source>The tiles have no height for {count:,} cells.</source>
   <translation>Les dalles n’ont pas d’altitude pour {count:,} cellules.</translation>
  </message>
  <message>
   <source>it is damaged, or is not the file that was asked for</source>
   <translation>il est endommagé, ou n’est pas le fichier demandé</translation>
  </message>
  <message>
   <source>Downloading {count} files, about {size:.0f} MB…</source>
   <translation>Téléchargement de {count} fichiers, environ {size:.0f} Mo…</translation>
  </message>
  <message>
   <source>'{name}' could not be renewed, so the copy in the cache was used: {cause}.</source>
   <translation>« {name} » n’a pas pu être renouvelé ; la copie du cache a donc servi : {cause}.</translation>
  </message>
  <message>
   <source>'{name}' could not be downloaded: {cause}. Check the connection and the proxy, and run again. Or fetch the following by hand, put it into the folder '{folder}', and run again: {urls}</source>
   <translation>« {name} » n’a pas pu être téléchargé : {cause}. Vérifiez la connexion et le proxy, puis relancez. Ou bien téléchargez vous-même ce qui suit, placez-le dans le dossier « {folder} », puis relancez : {urls}</translation>
  </message>
  <message>
   <source>a web page came in its place, perhaps the login page of your network</source>
   <translation>une page web est arrivée à sa place, peut-être la page de connexion de votre réseau</translation>
  </message>
  <message>
   <source>its checksum is not the published one</source>
   <translation>sa somme de contrôle n’est pas celle qui est publiée</translation>
  </message>
  <message>
   <source>Downloading '{name}'…</source>
   <translation>Téléchargement de « {name} »…</translation>
  </message>
  <message>
   <source>Downloading '{name}' ({size:.1f} MB)…</source>
   <translation>Téléchargement de « {name} » ({size:.1f} Mo)…</translation>
  </message>
  <message>
   <source>Trying '{name}' again: {cause}.</source>
   <translation>Nouvel essai pour « {name} » : {cause}.</translation>
  </message>
  <message>
   <source>the server redirects without end</source>
   <translation>le serveur redirige sans fin</translation>
  </message>
  <message>
   <source>the connection was cut before the end</source>
   <translation>la connexion a été coupée avant la fin</translation>
  </message>
  <message>
   <source>the server redirects to {url}, which is not followed</source>
   <translation>le serveur redirige vers {url}, qui n’est pas suivi</translation>
  </message>
  <message>
   <source>ORTHOGEOID_OFFLINE is set</source>
   <translation>ORTHOGEOID_OFFLINE est définie</translation>
  </message>
  <message>
   <source>the proxy is not an HTTP proxy with a valid address</source>
   <translation>le proxy n’est pas un proxy HTTP doté d’une adresse valide</translation>
  </message>
  <message>
   <source>the proxy wants another user name or password</source>
   <translation>le proxy demande un autre nom d’utilisateur ou un autre mot de passe</translation>
  </message>
  <message>
   <source>the server answered {answer}</source>
   <translation>le serveur a répondu {answer}</translation>
  </message>
  <message>
   <source>the connection failed ({reason})</source>
   <translation>la connexion a échoué ({reason})</translation>
  </message>
  <message>
   <source>The mirror must be a plain web address without a password, such as https://example.org/copernicus.</source>
   <translation>Le miroir doit être une simple adresse web sans mot de passe, comme https://example.org/copernicus.</translation>
  </message>
  <message>
   <source>a geoid for orthometric heights</source>
   <translation>un géoïde pour les altitudes orthométriques</translation>
  </message>
  <message>
   <source>a quasigeoid for normal heights</source>
   <translation>un quasi-géoïde pour les altitudes normales</translation>
  </message>
  <message>
   <source>a surface for levelled heights of no stated kind</source>
   <translation>une surface pour des altitudes nivelées de type non précisé</translation>
  </message>
  <message>
   <source>a geoid for Helmert heights</source>
   <translation>un géoïde pour les altitudes de Helmert</translation>
  </message>
  <message>
   <source>a quasigeoid for normal-orthometric heights</source>
   <translation>un quasi-géoïde pour les altitudes orthométriques normales</translation>
  </message>
  <message>
   <source>a surface for normal-orthometric heights, neither a geoid nor a quasigeoid</source>
   <translation>une surface pour les altitudes orthométriques normales, ni géoïde ni quasi-géoïde</translation>
  </message>
  <message>
   <source>{name}: {surface}, from {frame} to {datum}. {area}; {agency}; {size:.1f} MB.</source>
   <translation>{name} : {surface}, de {frame} vers {datum}. {area} ; {agency} ; {size:.1f} Mo.</translation>
  </message>
  <message>
   <source>'{name}' covers only {share} % of the extent.</source>
   <translation>« {name} » ne couvre que {share} % de l’emprise.</translation>
  </message>
  <message>
   <source>'{name}' gives {datum}. If your heights are in another system, choose one of these by name: {names}.</source>
   <translation>« {name} » donne {datum}. Si vos altitudes sont dans un autre système, choisissez l’un de ceux-ci par son nom : {names}.</translation>
  </message>
  <message>
   <source>'{name}' is not the name of one geoid in PROJ's catalogue. The nearest are: {names}. Give an extent instead, to see those that cover it.</source>
   <translation>« {name} » n’est pas le nom d’un seul géoïde du catalogue de PROJ. Les plus proches sont : {names}. Donnez plutôt une emprise, pour voir ceux qui la couvrent.</translation>
  </message>
  <message>
   <source>The column order</source>
   <translation>L’ordre des colonnes</translation>
  </message>
  <message>
   <source>'{name}' is a global model of spherical harmonics, and a grid is needed here. Compute one from it first.</source>
   <translation>« {name} » est un modèle global en harmoniques sphériques, alors qu’il faut ici une grille. Calculez-en d’abord une à partir de ce modèle.</translation>
  </message>
  <message>
   <source>'{name}' was read as a raster, in the CRS '{crs}'.</source>
   <translation>« {name} » a été lu comme un raster, dans le SCR « {crs} ».</translation>
  </message>
  <message>
   <source>'{name}' has no CRS. Its coordinates were taken as longitude and latitude, since they can be.</source>
   <translation>« {name} » n’a pas de SCR. Ses coordonnées ont été prises pour des longitudes et des latitudes, car elles peuvent en être.</translation>
  </message>
  <message>
   <source>holds scattered points, not the nodes of a regular grid</source>
   <translation>contient des points épars, et non les nœuds d’une grille régulière</translation>
  </message>
  <message>
   <source>The grid '{name}' {reason}.</source>
   <translation>La grille « {name} » {reason}.</translation>
  </message>
  <message>
   <source>'{name}' was read as {form}.</source>
   <translation>« {name} » a été lu comme {form}.</translation>
  </message>
  <message>
   <source>has '{text}' in line {line}, where {count} numbers should be</source>
   <translation>contient « {text} » à la ligne {line}, où {count} nombres sont attendus</translation>
  </message>
  <message>
   <source>has '{text}' in line {line}, where only numbers should be</source>
   <translation>contient « {text} » à la ligne {line}, où seuls des nombres sont attendus</translation>
  </message>
  <message>
   <source>mixes ways of writing numbers</source>
   <translation>mélange plusieurs écritures des nombres</translation>
  </message>
  <message>
   <source>has {count} values, but its header promises {rows} x {columns}. It may be cut short</source>
   <translation>a {count} valeurs, mais son en-tête en annonce {rows} x {columns}. Elle est peut-être tronquée</translation>
  </message>
  <message>
   <source>has latitudes from {south:g} to {north:g} and longitudes from {west:g} to {east:g}. If those are northings and eastings, import it with their CRS</source>
   <translation>a des latitudes de {south:g} à {north:g} et des longitudes de {west:g} à {east:g}. S’il s’agit de coordonnées projetées, importez-la avec leur SCR</translation>
  </message>
  <message>
   <source>has no rows of numbers</source>
   <translation>n’a aucune ligne de nombres</translation>
  </message>
  <message>
   <source>has different values for the node at latitude {y:g}, longitude {x:g}</source>
   <translation>a des valeurs différentes pour le nœud de latitude {y:g} et de longitude {x:g}</translation>
  </message>
  <message>
   <source>'{name}' lacks {count} of its {rows} x {columns} nodes. They are voids.</source>
   <translation>Il manque à « {name} » {count} de ses {rows} x {columns} nœuds. Ce sont des lacunes.</translation>
  </message>
  <message>
   <source>has a single row or column of nodes</source>
   <translation>n’a qu’une ligne ou qu’une colonne de nœuds</translation>
  </message>
  <message>
   <source>The bands for '{name}' differ in size or position.</source>
   <translation>Les bandes destinées à « {name} » diffèrent par leur taille ou leur position.</translation>
  </message>
  <message>
   <source>'{name}' cannot be read as a raster: {cause}</source>
   <translation>Impossible de lire « {name} » comme un raster : {cause}</translation>
  </message>
  <message>
   <source>'{name}' is a web service, which has no fixed values to read. Save the area as a GeoTIFF.</source>
   <translation>« {name} » est un service web, sans valeurs fixes à lire. Enregistrez la zone en GeoTIFF.</translation>
  </message>
  <message>
   <source>'{name}' has no band {band}.</source>
   <translation>« {name} » n’a pas de bande {band}.</translation>
  </message>
  <message>
   <source>'{name}' has no band {band}. Choose one of the rasters in it, such as {first}.</source>
   <translation>« {name} » n’a pas de bande {band}. Choisissez l’un des rasters de ce fichier, par exemple {first}.</translation>
  </message>
  <message>
   <source>'{name}' is not georeferenced: it has no position and no CRS. Georeference it first.</source>
   <translation>« {name} » n’a pas de géoréférencement : ni position, ni SCR. Géoréférencez d’abord ce raster.</translation>
  </message>
  <message>
   <source>'{name}' is a colour picture. Choose the raster with the values that it shows.</source>
   <translation>« {name} » est une image en couleurs. Choisissez le raster des valeurs qu’elle représente.</translation>
  </message>
  <message>
   <source>'{name}' has {columns} x {rows} cells; the limit is {most:,}. Clip it to the area of work.</source>
   <translation>« {name} » a {columns} x {rows} cellules ; la limite est de {most:,}. Découpez ce raster à la zone de travail.</translation>
  </message>
  <message>
   <source>'{name}' holds {count} grids, which would make one of {columns} x {rows} nodes. Choose the one of them that covers your area.</source>
   <translation>« {name} » contient {count} grilles, qui en formeraient une de {columns} x {rows} nœuds. Choisissez celle qui couvre votre zone.</translation>
  </message>
  <message>
   <source>Some lines of '{name}' lack a cell: {lines}. Check that their values are in the right columns.</source>
   <translation>Il manque une cellule à certaines lignes de « {name} » : {lines}. Vérifiez que leurs valeurs sont dans les bonnes colonnes.</translation>
  </message>
  <message>
   <source>In line {line} of '{name}', '{text}' may be one name or two cells. Put quotes around names with blanks, or write the number with decimals.</source>
   <translation>À la ligne {line} de « {name} », « {text} » peut être un nom ou deux cellules. Mettez entre guillemets les noms qui ont des espaces, ou écrivez le nombre avec des décimales.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' has {count} cells where others have {width}, and blanks do not show which is empty. Write NA for an empty cell, and put quotes around names with blanks.</source>
   <translation>La ligne {line} de « {name} » a {count} cellules alors que d’autres en ont {width}, et les espaces ne montrent pas laquelle est vide. Écrivez NA dans une cellule vide, et mettez entre guillemets les noms qui ont des espaces.</translation>
  </message>
  <message>
   <source>{column} holds '{text}' in row {row}, where the comma may mark decimals or thousands. Convert the field to numbers, or load the table with its decimal separator set.</source>
   <translation>{column} contient « {text} » à la ligne {row}, où la virgule peut séparer les décimales ou les milliers. Convertissez le champ en nombres, ou chargez la table en précisant son séparateur décimal.</translation>
  </message>
  <message>
   <source>{column} is empty. Choose a numeric field.</source>
   <translation>{column} est vide. Choisissez un champ numérique.</translation>
  </message>
  <message>
   <source>{column} holds text such as '{example}', not numbers. Choose a numeric field.</source>
   <translation>{column} contient du texte tel que « {example} », et non des nombres. Choisissez un champ numérique.</translation>
  </message>
  <message>
   <source>{column} holds '{cell}' for {row}, which is not a number. Mend it, or leave it empty.</source>
   <translation>{column} contient « {cell} » pour {row}, ce qui n’est pas un nombre. Corrigez cette valeur, ou laissez-la vide.</translation>
  </message>
  <message>
   <source>Give both columns of the position, or neither.</source>
   <translation>Indiquez les deux colonnes de la position, ou aucune.</translation>
  </message>
  <message>
   <source>'{name}'</source>
   <translation>« {name} »</translation>
  </message>
  <message>
   <source>{x} and {y} of '{name}' are degrees, but the CRS '{crs}' is projected. Give the geographic CRS that they are in, or none for WGS 84.</source>
   <translation>{x} et {y} de « {name} » sont des degrés, mais le SCR « {crs} » est projeté. Indiquez leur SCR géographique, ou aucun pour WGS 84.</translation>
  </message>
  <message>
   <source>The coordinates of '{name}' are too large for degrees. Give the CRS that they are in. If their digits are degrees and minutes, add (ddmmss) or (ddmm.mm) to both headings.</source>
   <translation>Les coordonnées de « {name} » sont trop grandes pour des degrés. Indiquez leur SCR. Si leurs chiffres sont des degrés et des minutes, ajoutez (ddmmss) ou (ddmm.mm) aux deux en-têtes.</translation>
  </message>
  <message>
   <source>Some latitudes of '{name}' pass 90, such as {example:g} in line {line}. Mend or remove those rows, or name the columns if they are swapped.</source>
   <translation>Certaines latitudes de « {name} » dépassent 90, comme {example:g} à la ligne {line}. Corrigez ou supprimez ces lignes, ou nommez les colonnes si elles sont interverties.</translation>
  </message>
  <message>
   <source>The latitude and the longitude of '{name}' were swapped, and have been put right.</source>
   <translation>La latitude et la longitude de « {name} » étaient permutées, et ont été remises en ordre.</translation>
  </message>
  <message>
   <source>The CRS '{crs}' is geocentric, but {x}, {y} and the column after them in '{name}' are no X, Y and Z in metres from the Earth's centre. Give the CRS that they are in.</source>
   <translation>Le SCR « {crs} » est géocentrique, mais {x}, {y} et la colonne suivante de « {name} » ne sont pas des X, Y et Z en mètres depuis le centre de la Terre. Indiquez leur SCR.</translation>
  </message>
  <message>
   <source>{x}, {y} and {z} are geocentric. They gave the position in '{crs}', and the ellipsoidal height in the new field '{field}'. Line {line} is at longitude {longitude:.6f}°, latitude {latitude:.6f}° and {height:.3f} m.</source>
   <translation>{x}, {y} et {z} sont géocentriques. Ils ont donné la position dans « {crs} », et la hauteur ellipsoïdale dans le nouveau champ « {field} ». La ligne {line} est à la longitude {longitude:.6f}°, à la latitude {latitude:.6f}° et à {height:.3f} m.</translation>
  </message>
  <message>
   <source>No row of '{name}' has a position in {x} and {y}.</source>
   <translation>Aucune ligne de « {name} » n’a de position dans {x} et {y}.</translation>
  </message>
  <message>
   <source>The column '{column}' is in feet, and stays so. Where you use it as heights, set their unit to feet.</source>
   <translation>La colonne « {column} » est en pieds, et le reste. Quand vous l’utilisez comme altitudes, réglez leur unité sur les pieds.</translation>
  </message>
  <message>
   <source>The easting</source>
   <translation>La coordonnée est</translation>
  </message>
  <message>
   <source>The northing</source>
   <translation>La coordonnée nord</translation>
  </message>
  <message>
   <source>The longitude</source>
   <translation>La longitude</translation>
  </message>
  <message>
   <source>The latitude</source>
   <translation>La latitude</translation>
  </message>
  <message>
   <source>{role} is from {columns}: '{text}' in line {line} is {value:.12g}.</source>
   <translation>{role} vient de {columns} : « {text} » à la ligne {line} vaut {value:.12g}.</translation>
  </message>
  <message>
   <source>The CRS is '{crs}'.</source>
   <translation>Le SCR est « {crs} ».</translation>
  </message>
  <message>
   <source>No CRS was given, so these are taken as degrees of WGS 84.</source>
   <translation>Aucun SCR n’a été indiqué ; ces valeurs sont donc prises pour des degrés WGS 84.</translation>
  </message>
  <message>
   <source>{count} row of '{name}' kept without a position, in line {lines}.</source>
   <translation>{count} ligne de « {name} » a été gardée sans position : ligne {lines}.</translation>
  </message>
  <message>
   <source>{count} rows of '{name}' kept without a position, in line {lines}.</source>
   <translation>{count} lignes de « {name} » ont été gardées sans position : lignes {lines}.</translation>
  </message>
  <message>
   <source>The CRS '{crs}' has the northing first, as X, but a GIS exports the easting as X. If {x} of '{name}' is the northing, the first point is at longitude {lon:.3f}, latitude {lat:.3f}: give {y} as the column of the easting, and {x} as that of the northing. If it is at {other_lon:.3f}, {other_lat:.3f}, give them the other way round.</source>
   <translation>Le SCR « {crs} » donne d’abord la coordonnée nord, appelée X, mais un SIG exporte la coordonnée est sous le nom X. Si {x} de « {name} » est la coordonnée nord, le premier point est à la longitude {lon:.3f} et à la latitude {lat:.3f} : indiquez {y} comme colonne de la coordonnée est, et {x} comme celle de la coordonnée nord. S’il est à {other_lon:.3f}, {other_lat:.3f}, indiquez l’inverse.</translation>
  </message>
  <message>
   <source>{x} of '{name}' was taken as the northing and {y} as the easting, to suit the CRS '{crs}'.</source>
   <translation>Dans « {name} », {x} a été pris pour la coordonnée nord et {y} pour la coordonnée est, conformément au SCR « {crs} ».</translation>
  </message>
  <message>
   <source>The column {column} of '{name}' is in {unit}, but the CRS '{crs}' has the unit '{own}'. Give the CRS that the coordinates are in.</source>
   <translation>La colonne {column} de « {name} » est en {unit}, mais le SCR « {crs} » a l’unité « {own} ». Indiquez le SCR de ces coordonnées.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' gives the zone {zone}, but all rows were placed in '{crs}'. Import each zone with its own CRS.</source>
   <translation>La ligne {line} de « {name} » indique le fuseau {zone}, mais toutes les lignes ont été placées dans « {crs} ». Importez chaque fuseau avec son propre SCR.</translation>
  </message>
  <message>
   <source>{x}, {y} and {z} of '{name}' are geocentric coordinates. Give their CRS, such as EPSG:4978.</source>
   <translation>{x}, {y} et {z} de « {name} » sont des coordonnées géocentriques. Indiquez leur SCR, par exemple EPSG:4978.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' has '{text}', whose sign and hemisphere disagree. Mend one of them.</source>
   <translation>La ligne {line} de « {name} » contient « {text} », dont le signe et l’hémisphère se contredisent. Corrigez l’un des deux.</translation>
  </message>
  <message>
   <source>The column {column} counts towards {side}, so its negative values were put in the other hemisphere.</source>
   <translation>La colonne {column} est comptée vers {side} ; ses valeurs négatives ont donc été placées dans l’autre hémisphère.</translation>
  </message>
  <message>
   <source>In '{name}', {column} has the hemisphere O, which is east in German and west in French and Spanish. Write E or W.</source>
   <translation>Dans « {name} », {column} a l’hémisphère O, qui désigne l’est en allemand et l’ouest en français et en espagnol. Écrivez E ou W.</translation>
  </message>
  <message>
   <source>The column '{letters}' of '{name}' was not taken for hemispheres. If it holds them, give it after the column {column}, with a blank between them.</source>
   <translation>La colonne « {letters} » de « {name} » n’a pas été prise pour des hémisphères. Si elle en contient, indiquez-la après la colonne {column}, séparée par une espace.</translation>
  </message>
  <message>
   <source>All positions of '{name}' are whole degrees. If minutes and seconds are in further columns, give all three, such as '4 5 6'.</source>
   <translation>Toutes les positions de « {name} » sont des degrés entiers. Si les minutes et les secondes sont dans d’autres colonnes, indiquez les trois, par exemple « 4 5 6 ».</translation>
  </message>
  <message>
   <source>The positions of '{name}' were read as decimal degrees, but their digits look like minutes and seconds. If 46.3015 means 46°30′15″, add (dd.mmss) to both headings.</source>
   <translation>Les positions de « {name} » ont été lues en degrés décimaux, mais leurs chiffres ressemblent à des minutes et des secondes. Si 46.3015 signifie 46°30′15″, ajoutez (dd.mmss) aux deux en-têtes.</translation>
  </message>
  <message>
   <source>'{name}' has several pairs of columns that may hold the position: {choices}. Give the names of two.</source>
   <translation>« {name} » a plusieurs paires de colonnes pouvant contenir la position : {choices}. Indiquez les noms de deux colonnes.</translation>
  </message>
  <message>
   <source>'{name}' has several pairs of columns that may hold the position: {choices}. '{east}' and '{north}' were taken. Give the names of two others to use those.</source>
   <translation>« {name} » a plusieurs paires de colonnes pouvant contenir la position : {choices}. « {east} » et « {north} » ont été retenues. Indiquez les noms de deux autres pour les utiliser.</translation>
  </message>
  <message>
   <source>'{name}' does not show which columns hold the longitude (or easting) and the latitude (or northing). Give their names or numbers. The first row has {cells}.</source>
   <translation>« {name} » ne montre pas quelles colonnes contiennent la longitude (ou l’abscisse) et la latitude (ou l’ordonnée). Indiquez leurs noms ou leurs numéros. La première ligne contient {cells}.</translation>
  </message>
  <message>
   <source>'{name}' has no rows below a header.</source>
   <translation>« {name} » n’a aucune ligne sous un en-tête.</translation>
  </message>
  <message>
   <source>'{name}' has no row with two or more numbers. It must be a table of points with coordinates.</source>
   <translation>« {name} » n’a aucune ligne d’au moins deux nombres. Ce doit être une table de points avec leurs coordonnées.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' starts another table, with other columns. Give each a file of its own.</source>
   <translation>La ligne {line} de « {name} » commence un autre tableau, avec d’autres colonnes. Mettez chacun dans son propre fichier.</translation>
  </message>
  <message>
   <source>Lines of '{name}' that are only remarks were left out: {lines}.</source>
   <translation>Les lignes de « {name} » qui ne sont que des remarques ont été ignorées : {lines}.</translation>
  </message>
  <message>
   <source>'{name}' has {rows} rows of {columns} columns; the limit is {limit:,} cells. Split it.</source>
   <translation>« {name} » a {rows} lignes de {columns} colonnes ; la limite est de {limit:,} cellules. Scindez ce fichier.</translation>
  </message>
  <message>
   <source>Some lines of '{name}' have too few cells, and their last were taken as empty: {lines}.</source>
   <translation>Certaines lignes de « {name} » ont trop peu de cellules, et les dernières ont été tenues pour vides : {lines}.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' has {count} cells, but the header has {width}. Put quotes around text that holds the delimiter, and do not use a comma both between cells and for decimals.</source>
   <translation>La ligne {line} de « {name} » a {count} cellules, alors que l’en-tête en a {width}. Mettez entre guillemets tout texte qui contient le délimiteur, et n’utilisez pas la virgule à la fois entre les cellules et pour les décimales.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' has {count} cells; the limit for a table is {limit}.</source>
   <translation>La ligne {line} de « {name} » a {count} cellules ; la limite pour un tableau est de {limit}.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' is not a row of a table: {cause}.</source>
   <translation>La ligne {line} de « {name} » n’est pas une ligne de table : {cause}.</translation>
  </message>
  <message>
   <source>Line {line} of '{name}' opens a quote that it does not close. Close it, or remove it.</source>
   <translation>La ligne {line} de « {name} » ouvre un guillemet sans le fermer. Fermez-le ou supprimez-le.</translation>
  </message>
  <message>
   <source>tabs</source>
   <translation>des tabulations</translation>
  </message>
  <message>
   <source>blanks</source>
   <translation>des espaces</translation>
  </message>
  <message>
   <source>'{name}' is not Unicode, and was read as Western European text. If names look wrong, give its encoding, such as cp1250 or cp1251, or save it as UTF-8.</source>
   <translation>« {name} » n’est pas en Unicode, et a été lu comme du texte d’Europe occidentale. Si des noms paraissent faux, indiquez son encodage, par exemple cp1250 ou cp1251, ou enregistrez-le en UTF-8.</translation>
  </message>
  <message>
   <source>The column '{column}' of '{name}'</source>
   <translation>La colonne « {column} » de « {name} »</translation>
  </message>
  <message>
   <source>'{name}' has no column '{column}'. Its columns are: {columns}.</source>
   <translation>« {name} » n’a pas de colonne « {column} ». Ses colonnes sont : {columns}.</translation>
  </message>
  <message>
   <source>The column '{column}' is kept as text, since line {line} has '{text}' there, which is no number.</source>
   <translation>La colonne « {column} » reste du texte, car la ligne {line} y contient « {text} », qui n’est pas un nombre.</translation>
  </message>
  <message>
   <source>'{name}' has {count} row, in line {first}.</source>
   <translation>« {name} » a {count} enregistrement, à la ligne {first}.</translation>
  </message>
  <message>
   <source>'{name}' has {count} rows, from line {first} on.</source>
   <translation>« {name} » a {count} enregistrements, à partir de la ligne {first}.</translation>
  </message>
  <message>
   <source>No line names the columns, so they are numbered.</source>
   <translation>Aucune ligne ne nomme les colonnes ; elles sont donc numérotées.</translation>
  </message>
  <message>
   <source>Line {line} names the columns.</source>
   <translation>La ligne {line} nomme les colonnes.</translation>
  </message>
  <message>
   <source>The cells are separated by {delimiter}.</source>
   <translation>Les cellules sont séparées par {delimiter}.</translation>
  </message>
  <message>
   <source>Commas mark the decimals.</source>
   <translation>La virgule marque les décimales.</translation>
  </message>
  <message>
   <source>empty</source>
   <translation>vide</translation>
  </message>
  <message>
   <source>text, such as '{example}'</source>
   <translation>du texte, comme « {example} »</translation>
  </message>
  <message>
   <source>numbers, such as {example}</source>
   <translation>des nombres, comme {example}</translation>
  </message>
  <message>
   <source>Column {number} is the field '{name}': {kind}.</source>
   <translation>La colonne {number} devient le champ « {name} » : {kind}.</translation>
  </message>
  <message>
   <source>The column '{column}' (number {number}) is named '{new}', since names must differ by more than case.</source>
   <translation>La colonne « {column} » (numéro {number}) est renommée « {new} », car les noms doivent différer autrement que par la casse.</translation>
  </message>
  <message>
   <source>'{name}' cannot be read with the encoding '{encoding}': {cause}.</source>
   <translation>Impossible de lire « {name} » avec l’encodage « {encoding} » : {cause}.</translation>
  </message>
  <message>
   <source>'{name}' is not a text file. If it is packed, unpack it; if it is a spreadsheet, give it the ending .xlsx or .ods.</source>
   <translation>« {name} » n’est pas un fichier texte. S’il est compressé, décompressez-le ; si c’est un classeur, donnez-lui l’extension .xlsx ou .ods.</translation>
  </message>
  <message>
   <source>'{path}' cannot be read: {cause}.</source>
   <translation>Impossible de lire « {path} » : {cause}.</translation>
  </message>
  <message>
   <source>'{name}' has {size:.1f} GB; the limit for a text table or grid is {limit:g} GB. Split it, or convert it to a GeoPackage or a GeoTIFF.</source>
   <translation>« {name} » fait {size:.1f} Go ; la limite pour une table ou une grille en texte est de {limit:g} Go. Scindez-le, ou convertissez-le en GeoPackage ou en GeoTIFF.</translation>
  </message>
  <message>
   <source>has the unit '{unit}', which is neither meters nor feet</source>
   <translation>a l’unité « {unit} », qui n’est ni meters ni feet</translation>
  </message>
  <message>
   <source>an ISG file</source>
   <translation>un fichier ISG</translation>
  </message>
  <message>
   <source>The header of '{name}' calls it a {type}.</source>
   <translation>L’en-tête de « {name} » indique le type {type}.</translation>
  </message>
  <message>
   <source>has the data ordering '{ordering}', which ISG does not define</source>
   <translation>a l’ordre de données « {ordering} », que le format ISG ne définit pas</translation>
  </message>
  <message>
   <source>lacks '{key}' in its ISG header</source>
   <translation>n’a pas de « {key} » dans son en-tête ISG</translation>
  </message>
  <message>
   <source>has {count} rows, but its header promises {promised:.0f}. It may be cut short</source>
   <translation>a {count} lignes, mais son en-tête en annonce {promised:.0f}. Elle est peut-être tronquée</translation>
  </message>
  <message>
   <source>has limits and a step of '{axis}' that do not fit its {count} cells</source>
   <translation>a des limites et un pas en « {axis} » qui ne correspondent pas à ses {count} cellules</translation>
  </message>
  <message>
   <source>a grid of the US NGS or Japan's GSI, with its rows from the south</source>
   <translation>une grille du NGS américain ou du GSI japonais, dont les lignes partent du sud</translation>
  </message>
  <message>
   <source>is a GRAVSOFT grid in UTM coordinates. Convert it to latitude and longitude first</source>
   <translation>est une grille GRAVSOFT en coordonnées UTM. Convertissez-la d’abord en latitude et longitude</translation>
  </message>
  <message>
   <source>a GRAVSOFT grid, with its rows from the north</source>
   <translation>une grille GRAVSOFT, dont les lignes partent du nord</translation>
  </message>
  <message>
   <source>has {count} points, but its header promises {promised}. It may be cut short</source>
   <translation>a {count} points, mais son en-tête en annonce {promised}. Elle est peut-être tronquée</translation>
  </message>
  <message>
   <source>a grid of the ICGEM service</source>
   <translation>une grille du service ICGEM</translation>
  </message>
  <message>
   <source>The header of '{name}' calls it {functional}, in {unit}.</source>
   <translation>L’en-tête de « {name} » indique {functional} (unité : {unit}).</translation>
  </message>
  <message>
   <source>no unit</source>
   <translation>aucune</translation>
  </message>
  <message>
   <source>has no rows of numbers. Each must hold latitude, longitude and value</source>
   <translation>n’a aucune ligne de nombres. Chacune doit contenir la latitude, la longitude et la valeur</translation>
  </message>
  <message>
   <source>has '{text}' above its rows, which is neither a heading nor a row of numbers</source>
   <translation>a « {text} » au-dessus de ses lignes, ce qui n’est ni un en-tête ni une ligne de nombres</translation>
  </message>
  <message>
   <source>The columns of '{name}' were taken as latitude, longitude and value.</source>
   <translation>Les colonnes de « {name} » ont été lues comme latitude, longitude et valeur.</translation>
  </message>
  <message>
   <source>rows of nodes, with the longitude or easting in column {x} and the latitude or northing in column {y}. The first row has the value {value:g} at {east:.10g}, {north:.10g}</source>
   <translation>des lignes de nœuds, avec la longitude ou la coordonnée est en colonne {x} et la latitude ou la coordonnée nord en colonne {y}. La première ligne a la valeur {value:g} en {east:.10g}, {north:.10g}</translation>
  </message>
  <message>
   <source>does not show which column holds the values. Import it with the name or the number of that column. Beside the position, these hold nothing but numbers: {columns}</source>
   <translation>ne montre pas quelle colonne contient les valeurs. Importez-la avec le nom ou le numéro de cette colonne. Outre la position, celles-ci ne contiennent que des nombres : {columns}</translation>
  </message>
  <message>
   <source>a table of nodes, with the values in '{column}'</source>
   <translation>un tableau de nœuds, avec les valeurs dans « {column} »</translation>
  </message>
  <message>
   <source>The height system</source>
   <translation>Le système d’altitudes</translation>
  </message>
  <message>
   <source>from the gravity stations</source>
   <translation>d’après les stations gravimétriques</translation>
  </message>
  <message>
   <source>The GNSS heights equal the levelled heights. Choose another field.</source>
   <translation>Les hauteurs GNSS sont égales aux altitudes nivelées. Choisissez un autre champ.</translation>
  </message>
  <message>
   <source>No benchmark has both a GNSS height and a levelled height.</source>
   <translation>Aucun repère n’a à la fois une hauteur GNSS et une altitude nivelée.</translation>
  </message>
  <message>
   <source>Without GNSS heights, the model '{name}' is not used.</source>
   <translation>Sans hauteurs GNSS, le modèle « {name} » n’est pas utilisé.</translation>
  </message>
  <message>
   <source>Give a geological map or a density raster, but not both.</source>
   <translation>Donnez une carte géologique ou un raster de densité, mais pas les deux.</translation>
  </message>
  <message>
   <source>from the geological map</source>
   <translation>d’après la carte géologique</translation>
  </message>
  <message>
   <source>{count} benchmark of {total} needs a look. See the field 'status'.</source>
   <translation>{count} repère sur {total} est à examiner. Voir le champ « status ».</translation>
  </message>
  <message>
   <source>{count} benchmarks of {total} need a look. See the field 'status'.</source>
   <translation>{count} repères sur {total} sont à examiner. Voir le champ « status ».</translation>
  </message>
  <message>
   <source>A cap of {cap:g} degrees spans fewer than three cells. Give a larger one.</source>
   <translation>Une calotte de {cap:g} degrés couvre moins de trois cellules. Indiquez-en une plus grande.</translation>
  </message>
  <message>
   <source>The gravity data do not reach a cap's width ({cap:g} degrees) beyond the area, or have large gaps: for {area:.0f} % of it, the global model stands in for part of the cap, at worst for {worst:.0f} %. The geoid there can be off by several centimetres or more.</source>
   <translation>Les données gravimétriques ne dépassent pas la zone d’un rayon de calotte ({cap:g} degrés), ou ont de grandes lacunes : sur {area:.0f} % de la zone, le modèle global les remplace dans une partie de la calotte, au pire dans {worst:.0f} %. L’erreur du géoïde peut y atteindre plusieurs centimètres ou plus.</translation>
  </message>
  <message>
   <source>Without a DEM, the model was Helmertised with the world relief. In high country that can be centimetres off: give the ground that the anomalies were reduced with.</source>
   <translation>Faute de MNT, le modèle a été transformé dans l’espace de Helmert avec le relief mondial. En altitude, l’erreur peut être de plusieurs centimètres : indiquez le terrain qui a servi à réduire les anomalies.</translation>
  </message>
  <message>
   <source>offset</source>
   <translation>décalage</translation>
  </message>
  <message>
   <source>plane</source>
   <translation>plan</translation>
  </message>
  <message>
   <source>4-parameter</source>
   <translation>4 paramètres</translation>
  </message>
  <message>
   <source>5-parameter</source>
   <translation>5 paramètres</translation>
  </message>
  <message>
   <source>7-parameter</source>
   <translation>7 paramètres</translation>
  </message>
  <message>
   <source>The points' heights go with a geoid, but a model is a quasigeoid.</source>
   <translation>Les altitudes des points vont avec un géoïde, mais l’un des modèles est un quasi-géoïde.</translation>
  </message>
  <message>
   <source>The points' heights go with a quasigeoid, but a model is a geoid.</source>
   <translation>Les altitudes des points vont avec un quasi-géoïde, mais l’un des modèles est un géoïde.</translation>
  </message>
  <message>
   <source>They were converted to normal heights for it.</source>
   <translation>Elles ont été converties en altitudes normales pour ce modèle.</translation>
  </message>
  <message>
   <source>They were converted to Helmert heights for it.</source>
   <translation>Elles ont été converties en altitudes de Helmert pour ce modèle.</translation>
  </message>
  <message>
   <source>Comparing GNSS and levelling with the model…</source>
   <translation>Comparaison du GNSS et du nivellement avec le modèle…</translation>
  </message>
  <message>
   <source>Give each side's kind as one of {kinds}.</source>
   <translation>Indiquez le type de chaque côté parmi {kinds}.</translation>
  </message>
  <message>
   <source>Without a DEM the global model lacks the local relief, which is several centimetres in mountains.</source>
   <translation>Sans MNT, il manque au modèle global le relief local, soit plusieurs centimètres en montagne.</translation>
  </message>
  <message>
   <source>They were compared as they are, so the residuals hold the separation of the two, some {size} at {height:.0f} m. To convert, give the heights, and gravity or anomalies.</source>
   <translation>Elles ont été comparées telles quelles ; les résidus contiennent donc l’écart entre les deux surfaces, environ {size} à {height:.0f} m. Pour les convertir, fournissez les altitudes, ainsi que la pesanteur ou des anomalies.</translation>
  </message>
  <message>
   <source>{mismatch} {outcome}</source>
   <translation>{mismatch} {outcome}</translation>
  </message>
  <message>
   <source>no height or gravity to convert its kind with</source>
   <translation>pas d’altitude ou de pesanteur pour en convertir le type</translation>
  </message>
  <message>
   <source>there is none</source>
   <translation>il n’y en a aucun</translation>
  </message>
  <message>
   <source>No point can be compared with '{name}'. The first says: {status}.</source>
   <translation>Aucun point ne peut être comparé à « {name} ». État du premier : {status}.</translation>
  </message>
  <message>
   <source>Sigmas run from {lowest:g} to {highest:g}. They must be positive, in metres.</source>
   <translation>Les écarts-types vont de {lowest:g} à {highest:g}. Ils doivent être positifs, et en mètres.</translation>
  </message>
  <message>
   <source>no sigma: left out of the weighted results</source>
   <translation>pas d’écart-type : exclu des résultats pondérés</translation>
  </message>
  <message>
   <source>outlier: {value:+.3f} m from the median</source>
   <translation>valeur aberrante : à {value:+.3f} m de la médiane</translation>
  </message>
  <message>
   <source>{count} outlier: flagged, and still counted in the statistics.</source>
   <translation>{count} valeur aberrante : signalée, mais prise en compte dans les statistiques.</translation>
  </message>
  <message>
   <source>{count} outliers: flagged, and still counted in the statistics.</source>
   <translation>{count} valeurs aberrantes : signalées, mais prises en compte dans les statistiques.</translation>
  </message>
  <message>
   <source>The points are too few, or too nearly in a line, to check these corrector surfaces: {names}.</source>
   <translation>Les points sont trop peu nombreux, ou trop alignés, pour contrôler ces surfaces correctrices : {names}.</translation>
  </message>
  <message>
   <source>The model '{name}' ({footprint}) has no value at any of the points.</source>
   <translation>Le modèle « {name} » ({footprint}) n’a de valeur en aucun des points.</translation>
  </message>
  <message>
   <source>The corrections lead to orthometric heights, so they were not applied against a quasigeoid.</source>
   <translation>Les corrections mènent à des altitudes orthométriques ; elles n’ont donc pas été appliquées face à un quasi-géoïde.</translation>
  </message>
  <message>
   <source>The table of terms leaves out {count} point without corrections.</source>
   <translation>Le tableau des termes omet {count} point sans corrections.</translation>
  </message>
  <message>
   <source>The table of terms leaves out {count} points without corrections.</source>
   <translation>Le tableau des termes omet {count} points sans corrections.</translation>
  </message>
  <message>
   <source>The two heights seem to be swapped, or the sign turned.</source>
   <translation>La hauteur et l’altitude semblent interverties, ou le signe inversé.</translation>
  </message>
  <message>
   <source>Check the units and the ellipsoids.</source>
   <translation>Vérifiez les unités et les ellipsoïdes.</translation>
  </message>
  <message>
   <source>The mean residual is {mean:.1f} m, more than a vertical datum's offset. {cause}</source>
   <translation>Le résidu moyen est de {mean:.1f} m, plus que le décalage d’une référence altimétrique. {cause}</translation>
  </message>
  <message>
   <source>There is no anomalous density. Give a density raster, bodies, strata or density levels.</source>
   <translation>Il n’y a pas d’anomalie de densité. Indiquez un raster de densité, des corps, des strates ou des niveaux de densité.</translation>
  </message>
  <message>
   <source>Computing the gravity of the anomalous masses, and Stokes's integral of it…</source>
   <translation>Calcul de l’attraction des masses anormales et de son intégrale de Stokes…</translation>
  </message>
  <message>
   <source>Adding the indirect effect in each cell…</source>
   <translation>Ajout de l’effet indirect dans chaque cellule…</translation>
  </message>
  <message>
   <source>The step is {step:g} m; the limit is {most:g} m. Give a smaller one, or none.</source>
   <translation>Le pas est de {step:g} m ; la limite est de {most:g} m. Donnez-en un plus petit, ou aucun.</translation>
  </message>
  <message>
   <source>A step of {step:g} m gives more than {most:,.0f} cells. Give a larger one, or none.</source>
   <translation>Un pas de {step:g} m donne plus de {most:,.0f} cellules. Indiquez-en un plus grand, ou aucun.</translation>
  </message>
  <message>
   <source>The extent ({extent}) is too large for one run. Keep it within 35 by 35 degrees.</source>
   <translation>L’emprise ({extent}) est trop grande pour un seul calcul. Limitez-la à 35 degrés sur 35.</translation>
  </message>
  <message>
   <source>With cells of {step:.0f} m, Stokes's integral may be off by {error}. To reduce that, set a smaller integration step, or clip the density model.</source>
   <translation>Avec des cellules de {step:.0f} m, l’erreur de l’intégrale de Stokes peut atteindre {error}. Pour la réduire, diminuez le pas d’intégration ou découpez le modèle de densité.</translation>
  </message>
  <message>
   <source>Some bodies are far narrower than the {step:.0f} m cells of Stokes's integral, so n_dte is rough around them. If they matter, set a smaller integration step, or run them without the distant bodies.</source>
   <translation>Certains corps sont bien plus étroits que les cellules de {step:.0f} m de l’intégrale de Stokes : n_dte est approximatif autour d’eux. S’ils comptent, diminuez le pas d’intégration, ou calculez-les sans les corps éloignés.</translation>
  </message>
  <message>
   <source>The density model is very large. Beyond {margin:.0f} degrees from the extent it counts in the PITE, but its DTE is left out of Stokes's integral.</source>
   <translation>Le modèle de densité est très étendu. À plus de {margin:.0f} degrés de l’emprise, il compte dans le PITE, mais son DTE est exclu de l’intégrale de Stokes.</translation>
  </message>
  <message>
   <source>the ground is the coarse world relief</source>
   <translation>le terrain est le relief mondial, à faible résolution</translation>
  </message>
  <message>
   <source>the ground is sea level, and so has no mass</source>
   <translation>le terrain est au niveau de la mer, et n’a donc pas de masse</translation>
  </message>
  <message>
   <source>About {percent:.0f} % of the density raster lies outside the DEM, where {ground}.</source>
   <translation>Environ {percent:.0f} % du raster de densité se trouve hors du MNT, là où {ground}.</translation>
  </message>
  <message>
   <source>The global model has no sigmas, so the geoid's sigma lacks its errors.</source>
   <translation>Le modèle global n’a pas d’écarts-types : celui du géoïde ne comprend pas ses erreurs.</translation>
  </message>
  <message>
   <source>'{name}' must end in .tif, .gtx or .isg, which chooses the format.</source>
   <translation>« {name} » doit avoir l’extension .tif, .gtx ou .isg, qui détermine le format.</translation>
  </message>
  <message>
   <source>The kind</source>
   <translation>Le type</translation>
  </message>
  <message>
   <source>'{name}' runs from {lowest:g} to {highest}. A geoid is in metres, stays within ±{largest:g}, and has at least 2 x 2 cells.</source>
   <translation>« {name} » va de {lowest:g} à {highest}. Un géoïde est en mètres, reste entre ±{largest:g} et compte au moins 2 x 2 cellules.</translation>
  </message>
  <message>
   <source>an offset</source>
   <translation>un décalage</translation>
  </message>
  <message>
   <source>a plane</source>
   <translation>un plan</translation>
  </message>
  <message>
   <source>a surface of 4 parameters</source>
   <translation>une surface à 4 paramètres</translation>
  </message>
  <message>
   <source>The surface</source>
   <translation>La surface</translation>
  </message>
  <message>
   <source>No grid was given, so the model '{name}' was fitted. It lacks the local relief: in mountains a national or computed geoid does better between the benchmarks.</source>
   <translation>Aucune grille n’a été donnée ; c’est donc le modèle « {name} » qui a été adapté. Il lui manque le relief local : en montagne, un géoïde national ou calculé fait mieux entre les repères.</translation>
  </message>
  <message>
   <source>Fitting the covariance, and looking for blunders…</source>
   <translation>Ajustement de la covariance et recherche des fautes…</translation>
  </message>
  <message>
   <source>Computing the grid…</source>
   <translation>Calcul de la grille…</translation>
  </message>
  <message>
   <source>No point has a position and both heights, so nothing can be fitted.</source>
   <translation>Aucun point n’a à la fois une position, une hauteur et une altitude ; rien ne peut donc être adapté.</translation>
  </message>
  <message>
   <source>There are {count} benchmarks; the limit is {most}. Fit one region at a time, or thin them.</source>
   <translation>Il y a {count} repères ; la limite est de {most}. Traitez une région à la fois, ou éclaircissez-les.</translation>
  </message>
  <message>
   <source>'{name}' is very large, so the output covers only the benchmarks' surroundings. Set the extent to choose another area.</source>
   <translation>« {name} » est très grand ; le résultat ne couvre donc que les environs des repères. Définissez l’emprise pour choisir une autre zone.</translation>
  </message>
  <message>
   <source>no sigma: given the largest of the others</source>
   <translation>pas d’écart-type : le plus grand des autres lui est attribué</translation>
  </message>
  <message>
   <source>a copy of an earlier row: left out</source>
   <translation>copie d’une ligne précédente : écartée</translation>
  </message>
  <message>
   <source>blunder: {value:+.3f} m from the others, left out</source>
   <translation>faute : à {value:+.3f} m des autres, écarté</translation>
  </message>
  <message>
   <source>The benchmarks are too few, or too nearly in a line, for {wanted}. The trend is {used}, so a tilt across them is not corrected.</source>
   <translation>Les repères sont trop peu nombreux, ou trop alignés, pour {wanted}. La tendance est {used} ; une inclinaison transversale n’est donc pas corrigée.</translation>
  </message>
  <message>
   <source>The benchmarks are too few, or too badly spread, for {wanted}. The trend is {used}.</source>
   <translation>Les repères sont trop peu nombreux, ou trop mal répartis, pour {wanted}. La tendance est {used}.</translation>
  </message>
  <message>
   <source>With fewer than {least} benchmarks no blunder can be found, and the sigma rests mostly on what is usual elsewhere.</source>
   <translation>Avec moins de {least} repères, aucune faute ne peut être détectée, et l’écart-type repose surtout sur ce qui est habituel ailleurs.</translation>
  </message>
  <message>
   <source>{count} row repeats the place and the heights of another, and was left out.</source>
   <translation>{count} ligne répète la position et les altitudes d’une autre, et a été écartée.</translation>
  </message>
  <message>
   <source>{count} rows repeat the place and the heights of others, and were left out.</source>
   <translation>{count} lignes répètent la position et les altitudes d’autres lignes, et ont été écartées.</translation>
  </message>
  <message>
   <source>Far from the benchmarks the sigma reaches {largest:.1f} m. Set a smaller extent, or take an offset as the trend.</source>
   <translation>Loin des repères, l’écart-type atteint {largest:.1f} m. Réduisez l’emprise, ou prenez un décalage comme tendance.</translation>
  </message>
  <message>
   <source>The cells are too large to hold the fit: at the benchmarks the grid departs from it by {loss}, which the sigma and the tests leave out. Set a smaller cell size.</source>
   <translation>Les cellules sont trop grandes pour rendre l’adaptation : aux repères, la grille s’en écarte de {loss}, ce que l’écart-type et les tests ignorent. Choisissez des cellules plus petites.</translation>
  </message>
  <message>
   <source>{count} benchmark disagrees with its neighbours, and was left out: {names}. Check its heights.</source>
   <translation>{count} repère est en désaccord avec ses voisins et a été écarté : {names}. Vérifiez sa hauteur et son altitude.</translation>
  </message>
  <message>
   <source>{count} benchmarks disagree with their neighbours, and were left out: {names}. Check their heights.</source>
   <translation>{count} repères sont en désaccord avec leurs voisins et ont été écartés : {names}. Vérifiez leurs hauteurs et leurs altitudes.</translation>
  </message>
  <message>
   <source>At wavelengths over {length:.0f} km, the gravity differs from the global geopotential model by {rms:.1f} mGal (rms), more than the model's errors explain.</source>
   <translation>Aux longueurs d’onde de plus de {length:.0f} km, la pesanteur diffère du modèle global de géopotentiel de {rms:.1f} mGal (moyenne quadratique), plus que ne l’expliquent les erreurs du modèle.</translation>
  </message>
  <message>
   <source>From the errors of the model and of the gravity, the cap is {cap:g}°, and the gravity takes over from the model at degree {degree}.</source>
   <translation>D’après les erreurs du modèle et de la pesanteur, la calotte est de {cap:g}°, et la pesanteur prend le relais du modèle au degré {degree}.</translation>
  </message>
  <message>
   <source>The global model has no sigmas, so the choice assumes errors like EGM2008's.</source>
   <translation>Le modèle global n’a pas d’écarts-types : le choix suppose des erreurs comme celles d’EGM2008.</translation>
  </message>
  <message>
   <source>With this degree and cap, that bends the geoid by about {effect:.0f} cm. Let them be chosen from the errors, and check the gravity by survey.</source>
   <translation>Avec ce degré et cette calotte, cela déforme le géoïde d’environ {effect:.0f} cm. Faites-les choisir d’après les erreurs, et contrôlez la pesanteur par levé.</translation>
  </message>
  <message>
   <source>Trying each degree and cap…</source>
   <translation>Essai de chaque degré et de chaque calotte…</translation>
  </message>
  <message>
   <source>The best pair lies on the edge of those tried, so a better one may lie beyond.</source>
   <translation>Le meilleur couple est en bordure de ceux qui ont été essayés : il peut en exister un meilleur au-delà.</translation>
  </message>
  <message>
   <source>{degrees} degrees and {caps} caps are too many pairs; the limit is {limit}.</source>
   <translation>{degrees} degrés et {caps} calottes donnent trop de couples ; la limite est de {limit}.</translation>
  </message>
  <message>
   <source>{value:g} m is no geoid height</source>
   <translation>{value:g} m n’est pas une hauteur du géoïde</translation>
  </message>
  <message>
   <source>the gravity data and the DEM</source>
   <translation>les données gravimétriques et le MNT</translation>
  </message>
  <message>
   <source>Only {count} points can be used; the search needs {least}, and wants dozens.</source>
   <translation>Points utilisables : {count} seulement. La recherche en exige {least}, et de préférence des dizaines.</translation>
  </message>
  <message>
   <source>The kernel</source>
   <translation>Le noyau</translation>
  </message>
  <message>
   <source>The cap is {cap:g} and the degree {degree}. Give a cap of up to {widest:g} degrees of arc, and a degree of 2 or more.</source>
   <translation>La calotte est de {cap:g} et le degré de {degree}. Indiquez une calotte d’au plus {widest:g} degrés d’arc, et un degré d’au moins 2.</translation>
  </message>
  <message>
   <source>Computing Stokes's integral…</source>
   <translation>Calcul de l’intégrale de Stokes…</translation>
  </message>
  <message>
   <source>Propagating the errors…</source>
   <translation>Propagation des erreurs…</translation>
  </message>
  <message>
   <source>Adding the indirect effects, and making the quasigeoid…</source>
   <translation>Ajout des effets indirects et calcul du quasi-géoïde…</translation>
  </message>
  <message>
   <source>There is no density model: all rock was taken as 2670 kg/m3.</source>
   <translation>Il n’y a pas de modèle de densité : toutes les roches ont été prises à 2670 kg/m3.</translation>
  </message>
  <message>
   <source>The DEM ends within a cap's width of the area, and the world relief is off. Unless the ground beyond it really is at sea level, the geoid is wrong by decimetres.</source>
   <translation>Le MNT s’arrête à moins d’un rayon de calotte de la zone, et le relief mondial est désactivé. À moins que le terrain au-delà ne soit vraiment au niveau de la mer, le géoïde est faux de plusieurs décimètres.</translation>
  </message>
  <message>
   <source>Part of the area has no DEM. On land there, the geoid rests on coarse ground.</source>
   <translation>Une partie de la zone n’a pas de MNT. Sur les terres émergées, le géoïde y repose sur un relief à faible résolution.</translation>
  </message>
  <message>
   <source>Give one class for each unit.</source>
   <translation>Donnez une classe pour chaque unité.</translation>
  </message>
  <message>
   <source>The polygon layer</source>
   <translation>La couche de polygones</translation>
  </message>
  <message>
   <source>These rock names are not in the table, and start from the density raster, or else 2670 kg/m3: {names}.</source>
   <translation>Ces noms de roches ne sont pas dans la table, et partent du raster de densité, ou à défaut de 2670 kg/m3 : {names}.</translation>
  </message>
  <message>
   <source>These rock names may have been misread, or do not name a rock, so their prior densities are doubtful: {names}. Give these units a density.</source>
   <translation>Ces noms de roche ont peut-être été mal lus, ou ne désignent pas une roche ; leurs densités a priori sont donc douteuses : {names}. Donnez une densité à ces unités.</translation>
  </message>
  <message>
   <source>Fitting densities to the gravity stations…</source>
   <translation>Ajustement des densités aux stations gravimétriques…</translation>
  </message>
  <message>
   <source>No station lies on a rock unit. Check that both have the right CRS.</source>
   <translation>Aucune station ne se trouve sur une unité lithologique. Vérifiez le SCR des deux couches.</translation>
  </message>
  <message>
   <source>There are {count} densities to fit, and the limit is {most}. Group the polygons by a field of classes, or clip them to the survey.</source>
   <translation>Il y a {count} densités à ajuster, et la limite est de {most}. Regroupez les polygones par un champ de classes, ou découpez-les à l’emprise du levé.</translation>
  </message>
  <message>
   <source>On their own, the stations give a density of {density:.0f} kg/m3, which no hills have. Do not use the result. Check that the values are observed gravity or free-air anomalies in mGal, and not Bouguer anomalies.</source>
   <translation>À elles seules, les stations donnent une densité de {density:.0f} kg/m3, qu’aucun relief n’a. N’utilisez pas le résultat. Vérifiez que les valeurs sont la pesanteur observée ou des anomalies à l’air libre en mGal, et non des anomalies de Bouguer.</translation>
  </message>
  <message>
   <source>Gravity says little of the density anywhere in the grid, so the result is mostly the prior. That takes stations at different heights, close together, on hills well above the DEM's errors.</source>
   <translation>La pesanteur renseigne peu sur la densité dans toute la grille : le résultat est surtout la valeur a priori. Il faut des stations proches, à des altitudes différentes, sur un relief qui dépasse nettement les erreurs du MNT.</translation>
  </message>
  <message>
   <source>{first} and {second}</source>
   <translation>{first} et {second}</translation>
  </message>
  <message>
   <source>The stations cannot tell these apart, and fix only a blend of their densities: {pairs}.</source>
   <translation>Les stations ne permettent pas de les distinguer, et ne fixent qu’un mélange de leurs densités : {pairs}.</translation>
  </message>
  <message>
   <source>The regional field</source>
   <translation>Le champ régional</translation>
  </message>
  <message>
   <source>Of the {count} stations, the {most} nearest to the outlines were used.</source>
   <translation>Sur les {count} stations, les {most} plus proches des contours ont servi.</translation>
  </message>
  <message>
   <source>The model has no such bodies or classes: {names}.</source>
   <translation>Le modèle n'a pas ces corps ou ces classes : {names}.</translation>
  </message>
  <message>
   <source>Choose from 1 to {most} bodies or classes of units to fit, not {count}.</source>
   <translation>Choisissez de 1 à {most} corps ou classes d’unités à ajuster, et non {count}.</translation>
  </message>
  <message>
   <source>The stations say little of {names}, so the result there is mostly the density from before.</source>
   <translation>Les stations renseignent peu sur {names} : le résultat y est surtout la densité de départ.</translation>
  </message>
  <message>
   <source>The fit takes {names} far from the density before. The shape may be wrong, or a body missing.</source>
   <translation>L’ajustement éloigne beaucoup {names} de la densité de départ. La forme est peut-être fausse, ou il manque un corps.</translation>
  </message>
  <message>
   <source>Without observed gravity, the plumblines start from normal gravity. Their changes with depth hold all the same.</source>
   <translation>Sans pesanteur observée, les verticales partent de la pesanteur normale. Leurs variations avec la profondeur restent valables.</translation>
  </message>
  <message>
   <source>The spacing must be a positive distance, in metres.</source>
   <translation>L’espacement doit être une distance positive, en mètres.</translation>
  </message>
  <message>
   <source>That makes {rows:,.0f} rows, and the limit is {most:,}. Give a larger spacing, or fewer points.</source>
   <translation>Cela fait {rows:,.0f} lignes, et la limite est de {most:,}. Donnez un espacement plus grand, ou moins de points.</translation>
  </message>
  <message>
   <source>A density needs at least {least} stations at different places on the DEM's land, and there are {count}. Check their CRS and their heights.</source>
   <translation>Une densité demande au moins {least} stations en des lieux distincts sur les terres du MNT, et il y en a {count}. Vérifiez leur SCR et leurs altitudes.</translation>
  </message>
  <message>
   <source>Gravity is too low on the valley floors around {share:.0f} % of the stations, most of all near longitude {longitude:.3f}, latitude {latitude:.3f}. A basin of light sediment there would falsify the mountains' density by {shift:.0f} kg/m3. It was allowed for roughly, and the sigma widened. Map the basin as a unit, or give it as a body.</source>
   <translation>La pesanteur est trop faible dans les fonds de vallée autour de {share:.0f} % des stations, surtout vers la longitude {longitude:.3f} et la latitude {latitude:.3f}. Un bassin de sédiments légers y fausserait la densité des montagnes de {shift:.0f} kg/m3. Il a été pris en compte grossièrement, et l’écart-type élargi. Cartographiez le bassin comme une unité, ou donnez-le comme un corps.</translation>
  </message>
  <message>
   <source>Small and large landforms disagree on the density around {share:.0f} % of the stations, by up to {shift:.0f} kg/m3 near longitude {longitude:.3f}, latitude {latitude:.3f}. A basin, or another buried mass, may follow the relief there. The sigma was widened.</source>
   <translation>Les petites et les grandes formes du relief ne donnent pas la même densité autour de {share:.0f} % des stations ; l’écart atteint {shift:.0f} kg/m3 vers la longitude {longitude:.3f} et la latitude {latitude:.3f}. Un bassin, ou une autre masse enfouie, y suit peut-être le relief. L’écart-type a été élargi.</translation>
  </message>
  <message>
   <source>Give a density raster or rock units, not both.</source>
   <translation>Donnez un raster de densité ou des unités lithologiques, mais pas les deux.</translation>
  </message>
  <message>
   <source>Integrating the effect on the geoid…</source>
   <translation>Intégration de l’effet sur le géoïde…</translation>
  </message>
  <message>
   <source>The line</source>
   <translation>La ligne</translation>
  </message>
  <message>
   <source>The DEM '{name}' has no heights along the line. The line spans {line}, and the DEM {dem}.</source>
   <translation>Le MNT « {name} » n’a pas d’altitudes le long de la ligne. La ligne couvre {line}, et le MNT {dem}.</translation>
  </message>
  <message>
   <source>The line has no length. Draw one with two different ends.</source>
   <translation>La ligne est de longueur nulle. Tracez-en une dont les extrémités diffèrent.</translation>
  </message>
  <message>
   <source>The line leaves the Earth. Check its CRS.</source>
   <translation>La ligne sort de la Terre. Vérifiez son SCR.</translation>
  </message>
  <message>
   <source>The line is {length:.0f} km long, and the limit is {most:.0f} km.</source>
   <translation>La ligne mesure {length:.0f} km, et la limite est de {most:.0f} km.</translation>
  </message>
  <message>
   <source>A spacing of {spacing:g} m gives more than {most:,} points. Give a larger one, in metres.</source>
   <translation>Un espacement de {spacing:g} m donne plus de {most:,} points. Donnez-en un plus grand, en mètres.</translation>
  </message>
  <message>
   <source>The corridor must be a positive distance, in metres.</source>
   <translation>Le couloir doit être une distance positive, en mètres.</translation>
  </message>
  <message>
   <source>No usable station lies within {reach:g} m of the line. Widen the corridor, or check the stations' CRS.</source>
   <translation>Aucune station utilisable n’est à moins de {reach:g} m de la ligne. Élargissez le couloir, ou vérifiez le SCR des stations.</translation>
  </message>
  <message>
   <source>the stratum above '{name}'</source>
   <translation>la strate au-dessus de « {name} »</translation>
  </message>
  <message>
   <source>The model has no body with any effect, so it is a lateral one already.</source>
   <translation>Le modèle n’a aucun corps qui ait un effet : c’est déjà un modèle latéral.</translation>
  </message>
  <message>
   <source>The two models have the same density everywhere.</source>
   <translation>Les deux modèles ont partout la même densité.</translation>
  </message>
  <message>
   <source>The two models differ only outside the DEM.</source>
   <translation>Les deux modèles ne diffèrent qu’en dehors du MNT.</translation>
  </message>
  <message>
   <source>To the centimetre, a lateral model will do.</source>
   <translation>Au centimètre près, un modèle latéral suffit.</translation>
  </message>
  <message>
   <source>To the centimetre the bodies matter, but a lateral model can hold them.</source>
   <translation>Au centimètre près, les corps comptent, mais un modèle latéral peut les représenter.</translation>
  </message>
  <message>
   <source>To the centimetre, density is needed in 3D.</source>
   <translation>Au centimètre près, il faut la densité en 3D.</translation>
  </message>
  <message>
   <source>Without the bodies, heights are off by up to {heights:.1f} mm and the geoid by up to {geoid:.1f} mm. With their mass spread evenly up each column, they are off by {mean_heights:.1f} mm and {mean_geoid:.1f} mm.</source>
   <translation>Sans les corps, l’erreur atteint {heights:.1f} mm sur les altitudes et {geoid:.1f} mm sur le géoïde. Avec leur masse répartie sur chaque colonne, elle est de {mean_heights:.1f} mm et de {mean_geoid:.1f} mm.</translation>
  </message>
  <message>
   <source>'{name}' ({footprint}) has no data in the area ({area}). Check its CRS.</source>
   <translation>« {name} » ({footprint}) n’a pas de données dans la zone ({area}). Vérifiez son SCR.</translation>
  </message>
  <message>
   <source>The sampling</source>
   <translation>L’échantillonnage</translation>
  </message>
  <message>
   <source>The anomalies of '{name}' follow the DEM at their cell centres, and were taken as points.</source>
   <translation>Les anomalies de « {name} » suivent le MNT au centre de leurs cellules, et ont été prises pour des valeurs ponctuelles.</translation>
  </message>
  <message>
   <source>Only the method of least squares takes scattered points. Choose it, or leave them out.</source>
   <translation>Seule la méthode des moindres carrés accepte des points épars. Choisissez-la, ou retirez ces points.</translation>
  </message>
  <message>
   <source>{count} void cell took the nearest value in the integral, and stays void.</source>
   <translation>{count} cellule vide a pris la valeur la plus proche dans l’intégrale, et reste vide.</translation>
  </message>
  <message>
   <source>{count} void cells took the nearest value in the integral, and stay void.</source>
   <translation>{count} cellules vides ont pris la valeur la plus proche dans l’intégrale, et restent vides.</translation>
  </message>
  <message>
   <source>The bands 'known' and 'known_0' go together, and one of them is missing.</source>
   <translation>Les bandes « known » et « known_0 » vont ensemble, et il en manque une.</translation>
  </message>
  <message>
   <source>'{name}' has no band 'height'. Give a DEM of the surface on which its anomalies lie.</source>
   <translation>« {name} » n’a pas de bande « height ». Fournissez un MNT de la surface où se trouvent ses anomalies.</translation>
  </message>
  <message>
   <source>The DEM '{dem}' misses {percent:.0f} % of '{name}'. Clip the anomalies.</source>
   <translation>Le MNT « {dem} » laisse à découvert {percent:.0f} % de « {name} ». Découpez les anomalies.</translation>
  </message>
  <message>
   <source>the grid</source>
   <translation>la grille</translation>
  </message>
  <message>
   <source>no anomaly</source>
   <translation>pas d’anomalie</translation>
  </message>
  <message>
   <source>{count} point outside the grid, or without a height or an anomaly: not used.</source>
   <translation>{count} point hors de la grille, ou sans altitude ou sans anomalie : non utilisé.</translation>
  </message>
  <message>
   <source>{count} points outside the grid, or without a height or an anomaly: not used.</source>
   <translation>{count} points hors de la grille, ou sans altitude ou sans anomalie : non utilisés.</translation>
  </message>
  <message>
   <source>The points differ from the grid by {apart:+.0f} mGal. Both must be anomalies of one kind, reduced with the same ground and the same global geopotential model.</source>
   <translation>Les points diffèrent de la grille de {apart:+.0f} mGal. Il faut des anomalies de même type, réduites avec le même terrain et le même modèle global de géopotentiel.</translation>
  </message>
  <message>
   <source>The method</source>
   <translation>La méthode</translation>
  </message>
  <message>
   <source>The regularisation parameter (damping) must lie between 0 and 10, and the noise be positive.</source>
   <translation>Le paramètre de régularisation (amortissement) doit être compris entre 0 et 10, et le bruit être positif.</translation>
  </message>
  <message>
   <source>largest misfit (mGal)</source>
   <translation>écart maximal (mGal)</translation>
  </message>
  <message>
   <source>rms misfit (mGal)</source>
   <translation>écart quadratique moyen (mGal)</translation>
  </message>
  <message>
   <source>residual of the normal equations</source>
   <translation>résidu des équations normales</translation>
  </message>
  <message>
   <source>With a condition number of {condition:.0f}, Kingdon's tolerance is {tolerance:.3g} mGal, which would continue next to nothing. {used:.3g} mGal was used.</source>
   <translation>Avec un conditionnement de {condition:.0f}, la tolérance de Kingdon vaut {tolerance:.3g} mGal, ce qui ne prolongerait presque rien. La valeur retenue est {used:.3g} mGal.</translation>
  </message>
  <message>
   <source>The downward continuation had not converged after {count} iterations, so it is noisy. Use larger cells, stronger regularisation, or a larger noise.</source>
   <translation>Le prolongement vers le bas n’avait pas convergé après {count} itérations : il est donc bruité. Prenez des cellules plus grandes, une régularisation plus forte ou un bruit plus élevé.</translation>
  </message>
  <message>
   <source>observed at {count} point</source>
   <translation>observée en {count} point</translation>
  </message>
  <message>
   <source>observed at {count} points</source>
   <translation>observée en {count} points</translation>
  </message>
  <message>
   <source>predicted at {count} point</source>
   <translation>prédite en {count} point</translation>
  </message>
  <message>
   <source>predicted at {count} points</source>
   <translation>prédite en {count} points</translation>
  </message>
  <message>
   <source>normal at {count} point</source>
   <translation>normale en {count} point</translation>
  </message>
  <message>
   <source>normal at {count} points</source>
   <translation>normale en {count} points</translation>
  </message>
  <message>
   <source>Gravity is {sources}.</source>
   <translation>La pesanteur est {sources}.</translation>
  </message>
  <message>
   <source>Free-air anomalies were not carried to the points' heights with a DEM, which is rough in mountains.</source>
   <translation>Les anomalies à l’air libre n’ont pas été ramenées à l’altitude des points à l’aide d’un MNT, ce qui est approximatif en montagne.</translation>
  </message>
  <message>
   <source>Normal gravity is only a rough stand-in: at {height:.0f} m, an anomaly of {anomaly:g} mGal moves a height by {length}. Use the built-in model, or give observed gravity or anomalies.</source>
   <translation>La pesanteur normale n’est qu’une approximation grossière : à {height:.0f} m, une anomalie de {anomaly:g} mGal déplace une altitude de {length}. Utilisez le modèle intégré, ou fournissez la pesanteur observée ou des anomalies.</translation>
  </message>
  <message>
   <source>The anomaly kind</source>
   <translation>Le type d’anomalie</translation>
  </message>
  <message>
   <source>predicted</source>
   <translation>pesanteur prédite</translation>
  </message>
  <message>
   <source>no anomaly here: normal gravity used</source>
   <translation>pas d’anomalie ici : pesanteur normale utilisée</translation>
  </message>
  <message>
   <source>Ellipsoidal heights need a geoid or quasigeoid. Give one, or use the built-in model.</source>
   <translation>Les hauteurs ellipsoïdales demandent un géoïde ou un quasi-géoïde. Fournissez-en un, ou utilisez le modèle intégré.</translation>
  </message>
  <message>
   <source>Sea level is that of {name}, with a sigma of {sigma} as a mean over the Earth. It is a global vertical datum: a national one can lie a metre or more off it.</source>
   <translation>Le niveau de la mer est celui de {name}, avec un écart-type de {sigma} en moyenne sur la Terre. C’est une référence verticale mondiale : une référence nationale peut s’en écarter d’un mètre ou plus.</translation>
  </message>
  <message>
   <source>Computing the global model…</source>
   <translation>Calcul du modèle global…</translation>
  </message>
  <message>
   <source>gravity is {value:+.0f} mGal off the model plus terrain</source>
   <translation>la pesanteur s’écarte de {value:+.0f} mGal du modèle complété par le terrain</translation>
  </message>
  <message>
   <source>Gravity at {count} point is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to {length} in an orthometric height.</source>
   <translation>La pesanteur en {count} point est prédite à partir de {name}, avec un écart-type de {sigma:.0f} mGal. Cela fait jusqu’à {length} sur une altitude orthométrique.</translation>
  </message>
  <message>
   <source>Gravity at {count} points is predicted from {name}, with a sigma of {sigma:.0f} mGal. That is up to {length} in an orthometric height.</source>
   <translation>La pesanteur en {count} points est prédite à partir de {name}, avec un écart-type de {sigma:.0f} mGal. Cela fait jusqu’à {length} sur une altitude orthométrique.</translation>
  </message>
  <message>
   <source>There is no DEM at {count} point, so its gravity lacks the terrain around it. In mountains a DEM halves the error.</source>
   <translation>Il n’y a pas de MNT en {count} point : sa pesanteur ne tient pas compte du terrain alentour. En montagne, un MNT divise l’erreur par deux.</translation>
  </message>
  <message>
   <source>There is no DEM at {count} points, so their gravity lacks the terrain around them. In mountains a DEM halves the error.</source>
   <translation>Il n’y a pas de MNT en {count} points : leur pesanteur ne tient pas compte du terrain alentour. En montagne, un MNT divise l’erreur par deux.</translation>
  </message>
  <message>
   <source>The {count} observed value is {mean:+.1f} mGal off the prediction, which was corrected near it.</source>
   <translation>{count} valeur observée s’écarte de {mean:+.1f} mGal de la prédiction, qui a été corrigée à son voisinage.</translation>
  </message>
  <message>
   <source>The {count} observed values are {mean:+.1f} mGal off the prediction on average, with an rms of {rms:.1f}. It was corrected near them.</source>
   <translation>Les {count} valeurs observées s’écartent de la prédiction de {mean:+.1f} mGal en moyenne, et de {rms:.1f} en moyenne quadratique. Elle a été corrigée à leur voisinage.</translation>
  </message>
  <message>
   <source>The disturbance '{name}' runs from {lowest:g} to {highest:g}. It must be gravity minus normal gravity in mGal, which stays within ±{limit:g}.</source>
   <translation>La perturbation « {name} » va de {lowest:g} à {highest:g}. Elle doit être la pesanteur moins la pesanteur normale, en mGal, qui ne dépasse pas ±{limit:g}.</translation>
  </message>
  <message>
   <source>The disturbance '{name}' stays within ±{largest:.2g}, so it seems to be in m/s2. Multiply it by 100000 to get mGal.</source>
   <translation>La perturbation « {name} » ne dépasse pas ±{largest:.2g} ; elle semble donc être en m/s². Multipliez-la par 100000 pour obtenir des mGal.</translation>
  </message>
  <message>
   <source>The disturbance '{name}' has {count} void cell. In the integral it takes the nearest value.</source>
   <translation>La perturbation « {name} » a {count} cellule vide. Dans l’intégrale, celle-ci prend la valeur la plus proche.</translation>
  </message>
  <message>
   <source>The disturbance '{name}' has {count} void cells. In the integral they take the nearest value.</source>
   <translation>La perturbation « {name} » a {count} cellules vides. Dans l’intégrale, elles prennent la valeur la plus proche.</translation>
  </message>
  <message>
   <source>Without a global geopotential model, the two ellipsoidal corrections (up to 0.3 mGal) were left out.</source>
   <translation>Sans modèle global de géopotentiel, les deux corrections ellipsoïdales (jusqu’à 0,3 mGal) ont été omises.</translation>
  </message>
  <message>
   <source>The gridding method</source>
   <translation>La méthode d’interpolation</translation>
  </message>
  <message>
   <source>the global geopotential model and the DEM</source>
   <translation>le modèle global de géopotentiel et le MNT</translation>
  </message>
  <message>
   <source>the DEM and the data's median, for lack of a global geopotential model</source>
   <translation>le MNT et la médiane des données, faute de modèle global de géopotentiel</translation>
  </message>
  <message>
   <source>{percent:.0f} % of the grid is far from any gravity data, and rests on {filler}.</source>
   <translation>Une part de {percent:.0f} % de la grille est loin de toute donnée de pesanteur, et repose sur {filler}.</translation>
  </message>
  <message>
   <source>The stations show the relief's density to be {percent:+.0f} % off that of the ground model. The gridding allows for that between them. 'Estimate density from gravity' maps it.</source>
   <translation>Les stations montrent que la densité du relief s’écarte de {percent:+.0f} % de celle du modèle de terrain. Le maillage en tient compte entre elles. « Estimer la densité d’après la pesanteur » la cartographie.</translation>
  </message>
  <message>
   <source>The scale of the covariance is {scale:g}. It must lie between 0 and {most:g}.</source>
   <translation>L’échelle de la covariance vaut {scale:g}. Elle doit être comprise entre 0 et {most:g}.</translation>
  </message>
  <message>
   <source>The heights call for a field {scale:.0f} times as rough in variance as the Earth's mean. Echoes from the shore are the likelier cause, and would make false anomalies: leave out the heights near it.</source>
   <translation>Les hauteurs demandent un champ de variance {scale:.0f} fois supérieure à la moyenne terrestre. Des échos de la rive en sont la cause la plus probable, et créeraient de fausses anomalies : écartez les hauteurs qui en sont proches.</translation>
  </message>
  <message>
   <source>No cell of the extent ({extent}) lies near the tracks.</source>
   <translation>Aucune cellule de l’emprise ({extent}) n’est proche des traces.</translation>
  </message>
  <message>
   <source>Of {count} land station, {used} is used.</source>
   <translation>Sur {count} station à terre, {used} est utilisée.</translation>
  </message>
  <message>
   <source>Of {count} land stations, {used} are used: one in each cell of 1'.</source>
   <translation>Sur {count} stations à terre, {used} sont utilisées : une par cellule de 1′.</translation>
  </message>
  <message>
   <source>The global geopotential model has no sigmas, so it was taken as exact, and the sigmas are too small.</source>
   <translation>Le modèle global de géopotentiel n’a pas d’écarts-types : il a été supposé exact, et les écarts-types sont trop petits.</translation>
  </message>
  <message>
   <source>No point of the profiles has an anomaly in mGal and lies on the result.</source>
   <translation>Aucun point des profils n’a d’anomalie en mGal tout en étant situé sur le résultat.</translation>
  </message>
  <message>
   <source>No terrain was added to {names}: only {possible} can have it.</source>
   <translation>Le terrain n’a pas été ajouté à {names} : seules les fonctionnelles {possible} peuvent le recevoir.</translation>
  </message>
  <message>
   <source>Without {wanted}, {functionals} hold on the 5' world relief, which may be hundreds of metres off in mountains.</source>
   <translation>Sans {wanted}, les valeurs de {functionals} se rapportent au relief mondial à 5′, dont l’erreur peut atteindre des centaines de mètres en montagne.</translation>
  </message>
  <message>
   <source>Choose one or more of the functionals {choices}; not {given}.</source>
   <translation>Choisissez une ou plusieurs des fonctionnelles {choices}, et non {given}.</translation>
  </message>
  <message>
   <source>heights</source>
   <translation>altitudes</translation>
  </message>
  <message>
   <source>The height is {height:g}. It must lie between {lowest:g} and {highest:.0f} m, and cannot serve as the topography.</source>
   <translation>La hauteur est de {height:g}. Elle doit être comprise entre {lowest:g} et {highest:.0f} m, et ne peut pas servir de topographie.</translation>
  </message>
  <message>
   <source>a DEM or a height</source>
   <translation>MNT ni hauteur</translation>
  </message>
  <message>
   <source>The DEM has no height for {count} cell, which lacks {functionals}.</source>
   <translation>Le MNT n’a pas d’altitude pour {count} cellule, qui reste sans {functionals}.</translation>
  </message>
  <message>
   <source>The DEM has no height for {count} cells, which lack {functionals}.</source>
   <translation>Le MNT n’a pas d’altitude pour {count} cellules, qui restent sans {functionals}.</translation>
  </message>
  <message>
   <source>outside the DEM: the terrain around it is rough</source>
   <translation>hors du MNT : le terrain alentour est approximatif</translation>
  </message>
  <message>
   <source>{value:.0f} m above the ground: taken as airborne</source>
   <translation>à {value:.0f} m au-dessus du sol : considérée comme aéroportée</translation>
  </message>
  <message>
   <source>{value:+.0f} m off the DEM</source>
   <translation>à {value:+.0f} m du MNT</translation>
  </message>
  <message>
   <source>{count} station far above the ground: taken as airborne.</source>
   <translation>{count} station loin au-dessus du sol : considérée comme aéroportée.</translation>
  </message>
  <message>
   <source>{count} stations far above the ground: taken as airborne.</source>
   <translation>{count} stations loin au-dessus du sol : considérées comme aéroportées.</translation>
  </message>
  <message>
   <source>{count} station outside the DEM: reduced with coarser ground.</source>
   <translation>{count} station hors du MNT : réduite avec un terrain plus grossier.</translation>
  </message>
  <message>
   <source>{count} stations outside the DEM: reduced with coarser ground.</source>
   <translation>{count} stations hors du MNT : réduites avec un terrain plus grossier.</translation>
  </message>
  <message>
   <source>The anomalies differ from the global geopotential model by {bias:+.0f} mGal on average, which would bend a geoid by decimetres. Check that they are free-air, not Bouguer, and not in the Potsdam datum (+14 mGal).</source>
   <translation>Les anomalies diffèrent du modèle global de géopotentiel de {bias:+.0f} mGal en moyenne, ce qui déformerait un géoïde de plusieurs décimètres. Vérifiez qu’il s’agit d’anomalies à l’air libre, et non de Bouguer, et qu’elles ne sont pas dans le système de Potsdam (+14 mGal).</translation>
  </message>
  <message>
   <source>A geoid is computed on GRS80, and needs the model from degree 0.</source>
   <translation>Un géoïde se calcule sur GRS80, et demande le modèle à partir du degré 0.</translation>
  </message>
  <message>
   <source>The reference degree is {degree}. With '{name}' it must lie between 2 and {top}.</source>
   <translation>Le degré de référence est {degree}. Avec « {name} », il doit être compris entre 2 et {top}.</translation>
  </message>
  <message>
   <source>outlier: {value:+.1f} mGal from its neighbours</source>
   <translation>valeur aberrante : à {value:+.1f} mGal de ses voisines</translation>
  </message>
  <message>
   <source>Of {count} station, {merged} repeat a position and were merged, and {outliers} are outliers and were left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).</source>
   <translation>Sur {count} station, doublons fusionnés : {merged} ; valeurs aberrantes écartées : {outliers}. Pour le reste, l’écart quadratique moyen de validation croisée est de {misfit:.1f} mGal.</translation>
  </message>
  <message>
   <source>Of {count} stations, {merged} repeat a position and were merged, and {outliers} are outliers and were left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).</source>
   <translation>Sur {count} stations, doublons fusionnés : {merged} ; valeurs aberrantes écartées : {outliers}. Pour les autres, l’écart quadratique moyen de validation croisée est de {misfit:.1f} mGal.</translation>
  </message>
  <message>
   <source>{count} station more than {limit:g} m off the DEM was left out.</source>
   <translation>{count} station à plus de {limit:g} m de la surface du MNT a été écartée.</translation>
  </message>
  <message>
   <source>{count} stations more than {limit:g} m off the DEM were left out.</source>
   <translation>{count} stations à plus de {limit:g} m de la surface du MNT ont été écartées.</translation>
  </message>
  <message>
   <source>{count} readings repeat a place, but disagree by up to {most:.1f} mGal, far more than their sigmas. Check them for a change of datum or a typing error. Left out, since the neighbours speak against them: {lost}.</source>
   <translation>{count} mesures répètent une position, mais diffèrent jusqu’à {most:.1f} mGal, bien plus que leurs écarts-types. Cherchez un changement de système de référence ou une faute de frappe. Mesures écartées, parce que les voisines les contredisent : {lost}.</translation>
  </message>
  <message>
   <source>{value:+.1f} mGal from a repeat that fits the neighbours better: left out</source>
   <translation>à {value:+.1f} mGal d’une répétition qui concorde mieux avec les voisines : écartée</translation>
  </message>
  <message>
   <source>a repeat {value:.1f} mGal away fits the neighbours worse</source>
   <translation>une répétition distante de {value:.1f} mGal concorde moins bien avec les voisines</translation>
  </message>
  <message>
   <source>the repeats here are {value:.1f} mGal apart: averaged, with a larger sigma</source>
   <translation>les répétitions diffèrent ici de {value:.1f} mGal : moyennées, avec un écart-type plus grand</translation>
  </message>
  <message>
   <source>merged into row {value:.0f}</source>
   <translation>fusionnée dans la ligne {value:.0f}</translation>
  </message>
  <message>
   <source>the Bouguer reduction</source>
   <translation>la réduction de Bouguer</translation>
  </message>
  <message>
   <source>Taking the terrain out of the gravity data…</source>
   <translation>Retrait de l’effet du relief des données de pesanteur…</translation>
  </message>
  <message>
   <source>Computing the Bouguer anomalies…</source>
   <translation>Calcul des anomalies de Bouguer…</translation>
  </message>
  <message>
   <source>Without a global geopotential model, disturbances were not computed.</source>
   <translation>Sans modèle global de géopotentiel, les perturbations n’ont pas été calculées.</translation>
  </message>
  <message>
   <source>The DEM has no sea floor at {count} station at sea, so terr_corr lacks the floor's relief there.</source>
   <translation>Le MNT n’a pas de bathymétrie à {count} station en mer : le relief du fond y manque dans terr_corr.</translation>
  </message>
  <message>
   <source>The DEM has no sea floor at {count} stations at sea, so terr_corr lacks the floor's relief there.</source>
   <translation>Le MNT n’a pas de bathymétrie à {count} stations en mer : le relief du fond y manque dans terr_corr.</translation>
  </message>
  <message>
   <source>at sea without a depth: boug_simp and boug_comp lack the water</source>
   <translation>en mer sans profondeur : boug_simp et boug_comp ne tiennent pas compte de l’eau</translation>
  </message>
  <message>
   <source>{count} station at sea has no depth. For its Bouguer anomaly, give a DEM with the sea floor.</source>
   <translation>{count} station en mer n’a pas de profondeur. Pour son anomalie de Bouguer, fournissez un MNT avec la bathymétrie.</translation>
  </message>
  <message>
   <source>{count} stations at sea have no depth. For their Bouguer anomalies, give a DEM with the sea floor.</source>
   <translation>{count} stations en mer n’ont pas de profondeur. Pour leurs anomalies de Bouguer, fournissez un MNT avec la bathymétrie.</translation>
  </message>
  <message>
   <source>What lies below sea level</source>
   <translation>Ce qui se trouve sous le niveau de la mer</translation>
  </message>
  <message>
   <source>The gravity values are small, and were taken as free-air anomalies in mGal.</source>
   <translation>Les valeurs de pesanteur sont petites, et ont été prises pour des anomalies à l’air libre en mGal.</translation>
  </message>
  <message>
   <source>no plausible anomaly</source>
   <translation>pas d’anomalie plausible</translation>
  </message>
  <message>
   <source>not used</source>
   <translation>point non utilisé</translation>
  </message>
  <message>
   <source>gravity and height do not fit</source>
   <translation>la pesanteur et l’altitude ne concordent pas</translation>
  </message>
  <message>
   <source>No station can be used. The first says: {status}.</source>
   <translation>Aucune station n’est utilisable. La première indique : {status}.</translation>
  </message>
  <message>
   <source>{count} station was left out: it lacks a value, or is outside the DEM, in a void or below sea level.</source>
   <translation>{count} station a été écartée : il lui manque une valeur, ou elle est hors du MNT, dans une lacune ou sous le niveau de la mer.</translation>
  </message>
  <message>
   <source>{count} stations were left out: they lack a value, or are outside the DEM, in a void or below sea level.</source>
   <translation>{count} stations ont été écartées : il leur manque une valeur, ou elles sont hors du MNT, dans une lacune ou sous le niveau de la mer.</translation>
  </message>
  <message>
   <source>The sigmas of gravity must be positive numbers, in mGal.</source>
   <translation>Les écarts-types de la pesanteur doivent être des nombres positifs, en mGal.</translation>
  </message>
  <message>
   <source>That was inferred from the DEM, the world's coasts and the gravity. If it is wrong, state what lies below sea level.</source>
   <translation>Cela a été déduit du MNT, des côtes du monde et de la pesanteur. Si c'est faux, indiquez ce qui se trouve sous le niveau de la mer.</translation>
  </message>
  <message>
   <source>The gravity of the stations taken as on dry land fits EGM2008 far better if they were on a ship, with the depth as their height. Check it.</source>
   <translation>La pesanteur des stations considérées comme à terre s’accorde bien mieux avec EGM2008 si elles étaient sur un navire, avec la profondeur pour altitude. Vérifiez.</translation>
  </message>
  <message>
   <source>At sea, the stations with a negative height miss EGM2008 by {ship:.1f} mGal if they were on a ship, and by {floor:.1f} mGal if they were on the sea floor (medians).</source>
   <translation>En mer, les stations d’altitude négative s’écartent d’EGM2008 de {ship:.1f} mGal si elles étaient sur un navire, et de {floor:.1f} mGal si elles étaient au fond (médianes).</translation>
  </message>
  <message>
   <source>{misfits} That is too close to be sure: check it.</source>
   <translation>{misfits} Ces écarts sont trop proches pour trancher : vérifiez.</translation>
  </message>
  <message>
   <source>at sea: taken as a ship, and its height as a depth of {value:.0f} m</source>
   <translation>en mer : considérée comme sur un navire, et son altitude comme une profondeur de {value:.0f} m</translation>
  </message>
  <message>
   <source>at sea: taken as a ship, over the DEM's {value:.0f} m of water</source>
   <translation>en mer : considérée comme sur un navire, sur {value:.0f} m d’eau d’après le MNT</translation>
  </message>
  <message>
   <source>over the DEM's {value:.0f} m of water</source>
   <translation>au-dessus de {value:.0f} m d’eau d’après le MNT</translation>
  </message>
  <message>
   <source>at sea: taken as on the sea floor, {value:.0f} m deep</source>
   <translation>en mer : considérée comme au fond, à {value:.0f} m de profondeur</translation>
  </message>
  <message>
   <source>below sea level: taken as dry land</source>
   <translation>sous le niveau de la mer : considérée comme à terre</translation>
  </message>
  <message>
   <source>{count} station with a negative height: taken as on a ship at sea level, over water of that depth.</source>
   <translation>{count} station d’altitude négative : considérée comme sur un navire, au niveau de la mer, avec cette profondeur d’eau.</translation>
  </message>
  <message>
   <source>{count} stations with a negative height: taken as on a ship at sea level, over water of that depth.</source>
   <translation>{count} stations d’altitude négative : considérées comme sur un navire, au niveau de la mer, avec cette profondeur d’eau.</translation>
  </message>
  <message>
   <source>{count} station over the DEM's sea floor: taken as on a ship.</source>
   <translation>{count} station au-dessus du fond marin du MNT : considérée comme sur un navire.</translation>
  </message>
  <message>
   <source>{count} stations over the DEM's sea floor: taken as on a ship.</source>
   <translation>{count} stations au-dessus du fond marin du MNT : considérées comme sur un navire.</translation>
  </message>
  <message>
   <source>{count} station with a negative height: taken as on the sea floor, and reduced to the sea's surface.</source>
   <translation>{count} station d’altitude négative : considérée comme au fond de la mer, et ramenée à la surface.</translation>
  </message>
  <message>
   <source>{count} stations with a negative height: taken as on the sea floor, and reduced to the sea's surface.</source>
   <translation>{count} stations d’altitude négative : considérées comme au fond de la mer, et ramenées à la surface.</translation>
  </message>
  <message>
   <source>{count} station with a negative height: taken as on dry land below sea level.</source>
   <translation>{count} station d’altitude négative : considérée comme à terre, sous le niveau de la mer.</translation>
  </message>
  <message>
   <source>{count} stations with a negative height: taken as on dry land below sea level.</source>
   <translation>{count} stations d’altitude négative : considérées comme à terre, sous le niveau de la mer.</translation>
  </message>
  <message>
   <source>(no name)</source>
   <translation>(sans nom)</translation>
  </message>
  <message>
   <source>the survey fits the DEM {east:+.0f} m east and {north:+.0f} m north</source>
   <translation>le levé s’ajuste au MNT à {east:+.0f} m vers l’est et {north:+.0f} m vers le nord</translation>
  </message>
  <message>
   <source>the survey seems to be in the Potsdam datum</source>
   <translation>le levé semble être dans le système de Potsdam</translation>
  </message>
  <message>
   <source>the survey is biased by {bias:+.1f} mGal</source>
   <translation>le levé est biaisé de {bias:+.1f} mGal</translation>
  </message>
  <message>
   <source>{finding}: corrected</source>
   <translation>{finding} : corrigé</translation>
  </message>
  <message>
   <source>The correction</source>
   <translation>La correction</translation>
  </message>
  <message>
   <source>Fitting the stations' heights to the DEM…</source>
   <translation>Ajustement des altitudes des stations au MNT…</translation>
  </message>
  <message>
   <source>Comparing the stations with the global model plus terrain…</source>
   <translation>Comparaison des stations au modèle global avec terrain…</translation>
  </message>
  <message>
   <source>The stations have {count} different surveys; the limit is {most}. Choose a field that many stations share, such as the source or the year.</source>
   <translation>Les stations ont {count} levés différents ; la limite est de {most}. Choisissez un champ commun à de nombreuses stations, comme la source ou l’année.</translation>
  </message>
  <message>
   <source>That is {count} survey, {names}, with {stations} of the stations.</source>
   <translation>Cela concerne {count} levé, {names}, avec {stations} des stations.</translation>
  </message>
  <message>
   <source>That is {count} surveys, with {stations} of the stations: {names}.</source>
   <translation>Cela concerne {count} levés, avec {stations} des stations : {names}.</translation>
  </message>
  <message>
   <source>It was not corrected, since you did not ask for that.</source>
   <translation>Cela n’a pas été corrigé, car vous ne l’avez pas demandé.</translation>
  </message>
  <message>
   <source>It was corrected.</source>
   <translation>Cela a été corrigé.</translation>
  </message>
  <message>
   <source>The stations are {level:+.0f} mGal off the model, as in the Potsdam datum. But over so small an area the model can be that wrong: check the datum of your base station.</source>
   <translation>Les stations s’écartent de {level:+.0f} mGal du modèle, comme dans le système de Potsdam. Mais sur une si petite zone, le modèle peut se tromper d’autant : vérifiez le système de votre station de base.</translation>
  </message>
  <message>
   <source>Gravity is {bias:.1f} mGal too high, as in the Potsdam datum, which lies 14 mGal above today's.</source>
   <translation>La pesanteur est trop forte de {bias:.1f} mGal, comme dans le système de Potsdam, qui dépasse l’actuel de 14 mGal.</translation>
  </message>
  <message>
   <source>Gravity is biased, by as much as {bias:+.1f} mGal. A wrong base station does that, and so do wrong heights, at 0.2 mGal a metre.</source>
   <translation>La pesanteur est biaisée, jusqu’à {bias:+.1f} mGal. Une station de base erronée a cet effet, de même que des altitudes fausses, à raison de 0,2 mGal par mètre.</translation>
  </message>
  <message>
   <source>Heights fit the DEM best at other positions, typically {east:+.0f} m to the east and {north:+.0f} m to the north. The stations may be in an old horizontal datum, such as NAD 27 or ED50. If points that you trust show the same, it is the DEM that is shifted.</source>
   <translation>Les altitudes s’ajustent mieux au MNT à d’autres positions, typiquement à {east:+.0f} m vers l’est et {north:+.0f} m vers le nord. Les stations sont peut-être dans un ancien système géodésique, comme NAD 27 ou ED50. Si des points sûrs montrent la même chose, c’est le MNT qui est décalé.</translation>
  </message>
  <message>
   <source>voids in the DEM move dte by about {value:.2f} mGal</source>
   <translation>les lacunes du MNT déplacent dte d’environ {value:.2f} mGal</translation>
  </message>
  <message>
   <source>There is no density model, so the effects of anomalous density were not computed.</source>
   <translation>Il n’y a pas de modèle de densité : les effets des anomalies de densité n’ont pas été calculés.</translation>
  </message>
  <message>
   <source>What the heights are above</source>
   <translation>La surface de référence des hauteurs</translation>
  </message>
  <message>
   <source>The sigma of the heights is {sigma:g}. Give it in metres, such as 0.03.</source>
   <translation>L’écart-type des hauteurs vaut {sigma:g}. Donnez-le en mètres, par exemple 0.03.</translation>
  </message>
  <message>
   <source>no track</source>
   <translation>pas de trace</translation>
  </message>
  <message>
   <source>too few neighbours on its track</source>
   <translation>trop peu de voisins sur sa trace</translation>
  </message>
  <message>
   <source>No track has {count} points in a row. Check the field that names the tracks.</source>
   <translation>Aucune trace n’a {count} points consécutifs. Vérifiez le champ qui nomme les traces.</translation>
  </message>
  <message>
   <source>Along the tracks the heights vary by {before:.0f} cm, and by {after:.0f} cm once the model's geoid is taken off. They seem to be above a geoid already, as in most lake products. If so, these anomalies are wrong: say what the heights are above, and run again.</source>
   <translation>Le long des traces, les hauteurs varient de {before:.0f} cm, et de {after:.0f} cm une fois retiré le géoïde du modèle. Elles semblent déjà rapportées à un géoïde, comme dans la plupart des produits lacustres. Dans ce cas, ces anomalies sont fausses : indiquez la référence des hauteurs et relancez.</translation>
  </message>
  <message>
   <source>outlier: too steep for water, as echoes of land</source>
   <translation>valeur aberrante : trop pentu pour de l’eau, comme des échos de la terre</translation>
  </message>
  <message>
   <source>outlier: tau is {value:+.1f}</source>
   <translation>valeur aberrante : tau vaut {value:+.1f}</translation>
  </message>
  <message>
   <source>Of {count} heights on tracks, {outliers} are outliers. The others show a noise of {noise:.1f} cm.</source>
   <translation>Sur {count} hauteurs le long des traces, valeurs aberrantes : {outliers}. Les autres présentent un bruit de {noise:.1f} cm.</translation>
  </message>
  <message>
   <source>The heights slope by {slope:.0f} mm/km against the model, and scatter by {noise:.2f} m. They must be of open water, in metres, with one name for each pass.</source>
   <translation>Les hauteurs ont une pente de {slope:.0f} mm/km par rapport au modèle, et une dispersion de {noise:.2f} m. Elles doivent être celles de l’eau libre, en mètres, avec un nom par passage.</translation>
  </message>
  <message>
   <source>outlier: {value:+.2f} m from the other passes</source>
   <translation>valeur aberrante : {value:+.2f} m par rapport aux autres passages</translation>
  </message>
  <message>
   <source>{count} heights lie where passes overlap. Against the other passes, {outliers} more are outliers. The rest scatter by {scatter:.1f} cm, and were merged into {merged} normal points.</source>
   <translation>{count} hauteurs sont là où les passages se recouvrent. Face aux autres passages, {outliers} de plus sont aberrantes. Les autres ont une dispersion de {scatter:.1f} cm, et ont été fusionnées en {merged} points normaux.</translation>
  </message>
  <message>
   <source>The gravity data ({gravity}) do not overlap the DEM ({dem}). Check their CRS.</source>
   <translation>Les données de pesanteur ({gravity}) ne recouvrent pas le MNT ({dem}). Vérifiez leur SCR.</translation>
  </message>
  <message>
   <source>The working cells are {step:g} degrees wide. Give from 0.001 to 1; 1' is 0.016666667.</source>
   <translation>Les cellules de calcul mesurent {step:g} degrés. Donnez une valeur de 0.001 à 1 ; 1′ vaut 0.016666667.</translation>
  </message>
  <message>
   <source>Preparing the global model and the terrain…</source>
   <translation>Préparation du modèle global et du relief…</translation>
  </message>
  <message>
   <source>Gridding the gravity anomalies…</source>
   <translation>Interpolation des anomalies de pesanteur sur la grille…</translation>
  </message>
  <message>
   <source>No station lies in the area ({area}); they span {footprint}. Check their CRS.</source>
   <translation>Aucune station ne se trouve dans la zone ({area}) ; elles couvrent {footprint}. Vérifiez leur SCR.</translation>
  </message>
  <message>
   <source>{count} cell of '{name}' fills a gap between the stations.</source>
   <translation>{count} cellule de « {name} » comble une lacune entre les stations.</translation>
  </message>
  <message>
   <source>{count} cells of '{name}' fill gaps between the stations.</source>
   <translation>{count} cellules de « {name} » comblent des lacunes entre les stations.</translation>
  </message>
  <message>
   <source>Continuing gravity down to the geoid…</source>
   <translation>Prolongement de la pesanteur jusqu’au géoïde…</translation>
  </message>
  <message>
   <source>geopotential numbers</source>
   <translation>cotes géopotentielles</translation>
  </message>
  <message>
   <source>dynamic heights</source>
   <translation>altitudes dynamiques</translation>
  </message>
  <message>
   <source>normal heights</source>
   <translation>altitudes normales</translation>
  </message>
  <message>
   <source>Helmert heights</source>
   <translation>altitudes de Helmert</translation>
  </message>
  <message>
   <source>Mader heights</source>
   <translation>altitudes de Mader</translation>
  </message>
  <message>
   <source>Niethammer heights</source>
   <translation>altitudes de Niethammer</translation>
  </message>
  <message>
   <source>rigorous heights</source>
   <translation>altitudes rigoureuses</translation>
  </message>
  <message>
   <source>The geoid's system</source>
   <translation>Le système du géoïde</translation>
  </message>
  <message>
   <source>Converting {start} to {end} needs a DEM.</source>
   <translation>La conversion des {start} en {end} nécessite un MNT.</translation>
  </message>
  <message>
   <source>Computing the corrections to the heights…</source>
   <translation>Calcul des corrections aux altitudes…</translation>
  </message>
  <message>
   <source>voids in the DEM move the result by about {value:.1f} mm</source>
   <translation>les lacunes du MNT déplacent le résultat d’environ {value:.1f} mm</translation>
  </message>
  <message>
   <source>no gravity disturbance here: the total lacks c_nt</source>
   <translation>pas de perturbation de pesanteur ici : il manque c_nt au total</translation>
  </message>
  <message>
   <source>The total is partial: without a density model it lacks the density term, c_density. At the greatest height here, {height:.0f} m, rock that is {contrast:.0f} kg/m3 off the standard 2670 would make that term {size}.</source>
   <translation>Le total est partiel : sans modèle de densité, il lui manque le terme de densité, c_density. À la plus grande altitude ici, {height:.0f} m, une roche qui s’écarte de {contrast:.0f} kg/m³ de la valeur standard de 2670 donnerait pour ce terme {size}.</translation>
  </message>
  <message>
   <source>The total is partial: without the built-in model or a no-topography gravity disturbance it lacks the term c_nt. At the greatest height here, {height:.0f} m, that is typically {size}.</source>
   <translation>Le total est partiel : sans le modèle intégré ni perturbation de pesanteur sans topographie, il lui manque le terme c_nt. À la plus haute altitude ici, {height:.0f} m, ce terme vaut typiquement {size}.</translation>
  </message>
  <message>
   <source>Computing the corrections in each cell…</source>
   <translation>Calcul des corrections dans chaque cellule…</translation>
  </message>
  <message>
   <source>The gravity disturbance has no data in the extent. Choose another extent, or leave it out.</source>
   <translation>La perturbation de pesanteur n’a pas de données dans l’emprise. Choisissez une autre emprise, ou omettez la perturbation.</translation>
  </message>
  <message>
   <source>The DEM has no data at {count} cell of the grid, left as nodata.</source>
   <translation>Le MNT n’a pas de données pour {count} cellule de la grille, laissée sans valeur.</translation>
  </message>
  <message>
   <source>The DEM has no data at {count} cells of the grid, left as nodata.</source>
   <translation>Le MNT n’a pas de données pour {count} cellules de la grille, laissées sans valeur.</translation>
  </message>
  <message>
   <source>The disturbance has no data at {count} cell, where c_nt and c_total are nodata.</source>
   <translation>La perturbation n’a pas de données pour {count} cellule, où c_nt et c_total sont sans valeur.</translation>
  </message>
  <message>
   <source>The disturbance has no data at {count} cells, where c_nt and c_total are nodata.</source>
   <translation>La perturbation n’a pas de données pour {count} cellules, où c_nt et c_total sont sans valeur.</translation>
  </message>
  <message>
   <source>no position: taken to lie between its neighbours</source>
   <translation>sans position : supposé situé entre ses voisins</translation>
  </message>
  <message>
   <source>in no section</source>
   <translation>dans aucune section</translation>
  </message>
  <message>
   <source>Adjusting the network…</source>
   <translation>Compensation du réseau…</translation>
  </message>
  <message>
   <source>Closing the loops, and looking for blunders…</source>
   <translation>Fermeture des boucles et recherche des fautes…</translation>
  </message>
  <message>
   <source>Several GNSS heights are held fixed, so the errors of the global model bend the levelling, which is far more exact. Fix one, and compare the others.</source>
   <translation>Plusieurs hauteurs GNSS sont tenues fixes : les erreurs du modèle global déforment donc le nivellement, qui est bien plus exact. Fixez-en une, et comparez les autres.</translation>
  </message>
  <message>
   <source>'{name}' ({status})</source>
   <translation>« {name} » ({status})</translation>
  </message>
  <message>
   <source>These known heights cannot be turned into geopotential numbers: {benchmarks}.</source>
   <translation>Ces altitudes connues ne peuvent pas être converties en cotes géopotentielles : {benchmarks}.</translation>
  </message>
  <message>
   <source>Levelling gives no ellipsoidal heights. Use the built-in model, or choose another system and convert afterwards.</source>
   <translation>Le nivellement ne donne pas de hauteurs ellipsoïdales. Utilisez le modèle intégré, ou choisissez un autre système et convertissez ensuite.</translation>
  </message>
  <message>
   <source>A benchmark with only normal gravity also shifts the heights that are levelled through it, beyond their sigmas.</source>
   <translation>Un repère qui n’a que la pesanteur normale décale aussi les altitudes nivelées en passant par lui, au-delà de leurs écarts-types.</translation>
  </message>
  <message>
   <source>No section is checked by another, so a blunder would not show. Sigmas rest on the stated precision.</source>
   <translation>Aucune section n’est contrôlée par une autre ; une faute passerait donc inaperçue. Les écarts-types reposent sur la précision annoncée.</translation>
  </message>
  <message>
   <source>With {count} degree of freedom, the variance factor is {factor:.3g}: the residuals are {ratio:.2g} times as large as the stated precision would have them.</source>
   <translation>Avec {count} degré de liberté, le facteur de variance est de {factor:.3g} : les résidus valent {ratio:.2g} fois ce que laisse attendre la précision annoncée.</translation>
  </message>
  <message>
   <source>With {count} degrees of freedom, the variance factor is {factor:.3g}: the residuals are {ratio:.2g} times as large as the stated precision would have them.</source>
   <translation>Avec {count} degrés de liberté, le facteur de variance est de {factor:.3g} : les résidus valent {ratio:.2g} fois ce que laisse attendre la précision annoncée.</translation>
  </message>
  <message>
   <source>the misclosure is {times:.1f} times its sigma</source>
   <translation>l’écart de fermeture vaut {times:.1f} fois son écart-type</translation>
  </message>
  <message>
   <source>The two height systems are the same, so the heights were only copied.</source>
   <translation>Les deux systèmes d’altitudes sont identiques ; les altitudes ont donc seulement été copiées.</translation>
  </message>
  <message>
   <source>Converting the heights…</source>
   <translation>Conversion des altitudes…</translation>
  </message>
  <message>
   <source>A second geoid is for heights above one geoid that are to become heights above another. To or from ellipsoidal heights, give only the first.</source>
   <translation>Un second géoïde sert à passer d’altitudes au-dessus d’un géoïde à des altitudes au-dessus d’un autre. Depuis ou vers des hauteurs ellipsoïdales, ne donnez que le premier.</translation>
  </message>
  <message>
   <source>A raster cannot be converted from {start} to {end} here. 'Grid of height corrections' gives what to add to Helmert heights for the refined kinds, and 'Convert between height systems' does all conversions at points.</source>
   <translation>Cette conversion d’un raster n’est pas possible ici (départ : {start} ; arrivée : {end}). « Grille de corrections d’altitude » donne ce qu’il faut ajouter aux altitudes de Helmert pour les types affinés, et « Convertir entre systèmes d’altitudes » fait toutes les conversions sur des points.</translation>
  </message>
  <message>
   <source>The model '{name}' served as a geoid. It is a global vertical datum: a national one can lie a metre or more off it. In high mountains it departs by decimetres from NGA's own grid, which 'Download a national geoid' has as egm08_25.</source>
   <translation>Le modèle « {name} » a servi de géoïde. C’est une référence verticale mondiale : une référence nationale peut s’en écarter d’un mètre ou plus. En haute montagne, il diffère de plusieurs décimètres de la grille de la NGA, que « Télécharger un géoïde national » propose sous le nom egm08_25.</translation>
  </message>
  <message>
   <source>The change between Helmert heights and the other kind took its gravity from the model '{name}', without the local relief. In high mountains it can be a decimetre off.</source>
   <translation>Le passage entre les altitudes de Helmert et l’autre type a pris la pesanteur du modèle « {name} », sans le relief local. En haute montagne, l’erreur peut atteindre un décimètre.</translation>
  </message>
  <message>
   <source>The geoid has no value at any height of '{name}'.</source>
   <translation>Le géoïde n’a de valeur pour aucune altitude de « {name} ».</translation>
  </message>
  <message>
   <source>The geoid has no value at {lost:,} of the {given:,} cells with a height. They are nodata.</source>
   <translation>Le géoïde n’a pas de valeur pour {lost:,} des {given:,} cellules qui ont une altitude. Elles sont laissées sans valeur.</translation>
  </message>
  <message>
   <source>'{raster}' declares {own}, but was taken as heights above '{geoid}', which is for {given}. Datums differ by up to 2 m. Give the geoid that the raster's heights are above.</source>
   <translation>« {raster} » déclare {own}, mais a été pris pour des altitudes au-dessus de « {geoid} », qui sert pour {given}. Les références verticales diffèrent jusqu’à 2 m. Donnez le géoïde auquel se rapportent les altitudes du raster.</translation>
  </message>
  <message>
   <source>The CRS of '{one}' is on NAD 83, but that of '{other}' is not. Check that both go with the same ellipsoidal heights: those of NAD 83 differ from those of WGS 84 or ITRF by up to 2 m, and no such shift was applied.</source>
   <translation>Le SCR de « {one} » est fondé sur NAD 83, mais pas celui de « {other} ». Vérifiez que tous deux vont avec les mêmes hauteurs ellipsoïdales : celles de NAD 83 diffèrent jusqu’à 2 m de celles de WGS 84 ou de l’ITRF, et aucun décalage de ce genre n’a été appliqué.</translation>
  </message>
  <message>
   <source>{start} to {end}</source>
   <translation>{start} vers {end}</translation>
  </message>
  <message>
   <source>There are no sections, or not a start and an end for each.</source>
   <translation>Il n’y a pas de sections, ou pas de départ et d’arrivée pour chacune.</translation>
  </message>
  <message>
   <source>These sections start and end at the same benchmark: {value}.</source>
   <translation>Ces sections commencent et finissent au même repère : {value}.</translation>
  </message>
  <message>
   <source>These sections have no levelled difference: {value}.</source>
   <translation>Ces sections n’ont pas de dénivelée : {value}.</translation>
  </message>
  <message>
   <source>These sections have an end without a valid position: {value}.</source>
   <translation>Ces sections ont une extrémité sans position valide : {value}.</translation>
  </message>
  <message>
   <source>These sections have a length or a sigma that is not positive: {value}.</source>
   <translation>Ces sections ont une longueur ou un écart-type qui n’est pas positif : {value}.</translation>
  </message>
  <message>
   <source>These sections have a sigma of over 0.2 m. Give it in metres: {value}.</source>
   <translation>Ces sections ont un écart-type de plus de 0.2 m. Donnez-le en mètres : {value}.</translation>
  </message>
  <message>
   <source>The sections' lengths are over 100 times the distances between their ends. Give them in kilometres.</source>
   <translation>Les longueurs des sections dépassent 100 fois les distances entre leurs extrémités. Donnez-les en kilomètres.</translation>
  </message>
  <message>
   <source>The precision of {sigma:g} m per root kilometre is not plausible.</source>
   <translation>La précision de {sigma:g} m par racine de kilomètre n’est pas plausible.</translation>
  </message>
  <message>
   <source>No benchmark of the network has a known height. Give at least one.</source>
   <translation>Aucun repère du réseau n’a d’altitude connue. Donnez-en au moins une.</translation>
  </message>
  <message>
   <source>The network is in {count} parts that no section joins. Without a known height: {loose}. With one: {held}. Join them, or give each part a known height.</source>
   <translation>Le réseau est en {count} parties qu’aucune section ne relie. Sans altitude connue : {loose}. Avec une altitude connue : {held}. Reliez-les, ou donnez une altitude connue à chacune.</translation>
  </message>
  <message>
   <source>The network is in {count} parts, each held by its own known heights: {parts}.</source>
   <translation>Le réseau est en {count} parties, chacune rattachée à ses propres altitudes connues : {parts}.</translation>
  </message>
  <message>
   <source>{count} benchmarks ({names})</source>
   <translation>{count} repères ({names})</translation>
  </message>
  <message>
   <source>and {count} more part</source>
   <translation>et {count} autre partie</translation>
  </message>
  <message>
   <source>and {count} more parts</source>
   <translation>et {count} autres parties</translation>
  </message>
  <message>
   <source>Several benchmarks have the same name: {names}.</source>
   <translation>Plusieurs repères portent le même nom : {names}.</translation>
  </message>
  <message>
   <source>The sections name benchmarks that are not in the benchmark layer: {names}.</source>
   <translation>Les sections citent des repères absents de la couche des repères : {names}.</translation>
  </message>
  <message>
   <source>The point layer</source>
   <translation>La couche de points</translation>
  </message>
  <message>
   <source>unchecked: in no loop</source>
   <translation>non contrôlée : dans aucune boucle</translation>
  </message>
  <message>
   <source>suspect: {error}</source>
   <translation>dénivelée suspecte : {error}</translation>
  </message>
  <message>
   <source>suspect, one of {count} that cannot be told apart: {error}</source>
   <translation>dénivelée suspecte, parmi {count} valeurs indiscernables : {error}</translation>
  </message>
  <message>
   <source>suspect known height: {error}</source>
   <translation>altitude connue suspecte : {error}</translation>
  </message>
  <message>
   <source>suspect known height, one of {count} that cannot be told apart: {error}</source>
   <translation>altitude connue suspecte, parmi {count} valeurs indiscernables : {error}</translation>
  </message>
  <message>
   <source>There may be {count} blunder, still in the adjustment: {places}. Mend or remove it, and run again.</source>
   <translation>Il y a peut-être {count} faute, conservée dans la compensation : {places}. Corrigez-la ou supprimez-la, puis relancez le calcul.</translation>
  </message>
  <message>
   <source>There may be {count} blunders, still in the adjustment: {places}. Mend or remove them, and run again.</source>
   <translation>Il y a peut-être {count} fautes, conservées dans la compensation : {places}. Corrigez-les ou supprimez-les, puis relancez le calcul.</translation>
  </message>
  <message>
   <source>the known height of {name}</source>
   <translation>l’altitude connue de {name}</translation>
  </message>
  <message>
   <source>{places} ({size})</source>
   <translation>{places} ({size})</translation>
  </message>
  <message>
   <source>one of {places} ({size})</source>
   <translation>une parmi {places} ({size})</translation>
  </message>
  <message>
   <source>about {size} too high</source>
   <translation>trop forte, écart estimé : {size}</translation>
  </message>
  <message>
   <source>about {size} too low</source>
   <translation>trop faible, écart estimé : {size}</translation>
  </message>
  <message>
   <source>voids of the DEM nearby make the result uncertain by {value:.0f} mm</source>
   <translation>des lacunes proches du MNT rendent le résultat incertain de {value:.0f} mm</translation>
  </message>
  <message>
   <source>The cells of the DEM '{name}' are {size:.0f} m wide. The relief that they cannot show gives the corrections a sigma of up to {largest}, and more on summits. A DEM of 90 m or finer mends that.</source>
   <translation>Les mailles du MNT '{name}' font {size:.0f} m de large. Le relief qu'elles ne peuvent pas montrer donne aux corrections un sigma qui atteint {largest}, et davantage sur les sommets. Un MNT de 90 m ou plus fin y remédie.</translation>
  </message>
  <message>
   <source>the unknown density of the rock</source>
   <translation>la densité inconnue des roches</translation>
  </message>
  <message>
   <source>a geological map, through 'Build a density model'</source>
   <translation>une carte géologique, par « Construire un modèle de densité »</translation>
  </message>
  <message>
   <source>the errors of the density model</source>
   <translation>les erreurs du modèle de densité</translation>
  </message>
  <message>
   <source>measured densities of the main rock units, with their sigmas</source>
   <translation>des densités mesurées des principales unités, avec leurs écarts-types</translation>
  </message>
  <message>
   <source>the errors, the cell size and the extent of the DEM</source>
   <translation>les erreurs, la taille des mailles et l'emprise du MNT</translation>
  </message>
  <message>
   <source>a finer DEM that reaches 20 km beyond the points, with its own sigma</source>
   <translation>un MNT plus fin qui dépasse les points de 20 km, avec son propre sigma</translation>
  </message>
  <message>
   <source>the term c_nt, which was left out</source>
   <translation>le terme c_nt, qui a été omis</translation>
  </message>
  <message>
   <source>the built-in model, or local gravity</source>
   <translation>le modèle intégré, ou de la gravimétrie locale</translation>
  </message>
  <message>
   <source>the gravity that is too local for a global model</source>
   <translation>la pesanteur trop locale pour un modèle global</translation>
  </message>
  <message>
   <source>local gravity stations, turned into a no-topography disturbance</source>
   <translation>des stations gravimétriques locales, converties en perturbation sans topographie</translation>
  </message>
  <message>
   <source>the errors of the gravity disturbance</source>
   <translation>les erreurs de la perturbation de pesanteur</translation>
  </message>
  <message>
   <source>denser gravity stations</source>
   <translation>des stations gravimétriques plus denses</translation>
  </message>
  <message>
   <source>{cause} ({size})</source>
   <translation>{cause} ({size})</translation>
  </message>
  <message>
   <source>The sigma of the total is {total} (rms). What limits it, the largest first: {limits}. The input that would help most is {remedy}.</source>
   <translation>L’écart-type du total est de {total} (moyenne quadratique). Ce qui le limite, par ordre décroissant : {limits}. L’entrée la plus utile serait {remedy}.</translation>
  </message>
  <message>
   <source>'{name}' has voids. Fill them, with 0 if they stand for the sea.</source>
   <translation>« {name} » a des lacunes. Comblez-les, par 0 si elles représentent la mer.</translation>
  </message>
  <message>
   <source>'{name}' resolves degrees up to {highest}, not {degree}.</source>
   <translation>« {name} » résout les degrés jusqu’à {highest}, et non {degree}.</translation>
  </message>
  <message>
   <source>'{name}' ({footprint}) is not a grid of the whole Earth in longitude and latitude.</source>
   <translation>« {name} » ({footprint}) n’est pas une grille de la Terre entière en longitude et latitude.</translation>
  </message>
  <message>
   <source>The built-in global model cannot be read ({cause}). Install OrthoGeoid again.</source>
   <translation>Le modèle global intégré est illisible ({cause}). Réinstallez OrthoGeoid.</translation>
  </message>
  <message>
   <source>The global model</source>
   <translation>Le modèle global</translation>
  </message>
  <message>
   <source>No checksum is known for '{name}', so it was only checked to be a whole model. Its header or the service says how to cite it.</source>
   <translation>Aucune somme de contrôle n’est connue pour « {name} » ; on a donc seulement vérifié que le modèle est complet. Son en-tête ou le service indique comment le citer.</translation>
  </message>
  <message>
   <source>The ICGEM service lists no model '{name}'. The nearest are: {names}.</source>
   <translation>Le service ICGEM ne répertorie aucun modèle « {name} ». Les plus proches sont : {names}.</translation>
  </message>
  <message>
   <source>'{file}' does not vary with time, so the date has no effect.</source>
   <translation>« {file} » ne varie pas dans le temps : la date est sans effet.</translation>
  </message>
  <message>
   <source>holds something that is not a number</source>
   <translation>contient autre chose que des nombres</translation>
  </message>
  <message>
   <source>lacks a number</source>
   <translation>a un nombre manquant</translation>
  </message>
  <message>
   <source>has no valid degree and order</source>
   <translation>n’a pas de degré et d’ordre valides</translation>
  </message>
  <message>
   <source>is beyond the header's max_degree, {degree}</source>
   <translation>dépasse le max_degree de l’en-tête, {degree}</translation>
  </message>
  <message>
   <source>has a value far too large for the Earth</source>
   <translation>contient une valeur bien trop grande pour la Terre</translation>
  </message>
  <message>
   <source>is cut short</source>
   <translation>est incomplète</translation>
  </message>
  <message>
   <source>The highest degree is {degree}. It cannot be negative.</source>
   <translation>Le degré maximal est {degree}. Il ne peut pas être négatif.</translation>
  </message>
  <message>
   <source>'{file}' has the degree {degree}; the limit is {limit}. Set a lower one.</source>
   <translation>« {file} » est de degré {degree} ; la limite est de {limit}. Indiquez un degré plus faible.</translation>
  </message>
  <message>
   <source>'{file}' goes on for over {size:.0f} MB, which is too long for a model of degree {degree}. It is damaged: download it again.</source>
   <translation>« {file} » dépasse {size:.0f} Mo, ce qui est trop long pour un modèle de degré {degree}. Il est endommagé : téléchargez-le de nouveau.</translation>
  </message>
  <message>
   <source>is cut short: the file is truncated. Download it again</source>
   <translation>est incomplète : le fichier est tronqué. Téléchargez-le à nouveau</translation>
  </message>
  <message>
   <source>Line {line} of '{file}' ('{text}') {fault}.</source>
   <translation>La ligne {line} de « {file} » (« {text} ») {fault}.</translation>
  </message>
  <message>
   <source>Lines {first:.0f} and {second} of '{file}' give different values for degree {degree}, order {order}. Keep one of them.</source>
   <translation>Les lignes {first:.0f} et {second} de « {file} » donnent des valeurs différentes pour le degré {degree}, ordre {order}. N’en gardez qu’une.</translation>
  </message>
  <message>
   <source>Download it again.</source>
   <translation>Téléchargez-le à nouveau.</translation>
  </message>
  <message>
   <source>Download it again, or use it only up to degree {degree}.</source>
   <translation>Téléchargez-le à nouveau, ou ne l’utilisez que jusqu’au degré {degree}.</translation>
  </message>
  <message>
   <source>'{file}' is truncated: it ends at line {line}, with degree {degree} and order {order}, but its header gives the degree {highest}. {advice}</source>
   <translation>« {file} » est tronqué : il s’arrête à la ligne {line}, au degré {degree} et à l’ordre {order}, alors que son en-tête annonce le degré {highest}. {advice}</translation>
  </message>
  <message>
   <source>'{file}' lacks {count} coefficient, of degree {degree}.</source>
   <translation>Il manque à « {file} » {count} coefficient, de degré {degree}.</translation>
  </message>
  <message>
   <source>'{file}' lacks {count} coefficients, the first of degree {degree}.</source>
   <translation>Il manque à « {file} » {count} coefficients, le premier de degré {degree}.</translation>
  </message>
  <message>
   <source>{lacks} It may be truncated, as it ends at line {line}. {advice}</source>
   <translation>{lacks} Le fichier est peut-être tronqué, car il s’arrête à la ligne {line}. {advice}</translation>
  </message>
  <message>
   <source>{lacks} They were taken as 0.</source>
   <translation>{lacks} Tout coefficient manquant a été pris égal à 0.</translation>
  </message>
  <message>
   <source>'{file}' is unnormalised, and above degree 140 such coefficients are too small to store. Use the fully normalised model, or a lower degree.</source>
   <translation>« {file} » n’est pas normalisé et, au-delà du degré 140, de tels coefficients sont trop petits pour être stockés. Utilisez le modèle pleinement normalisé, ou un degré plus faible.</translation>
  </message>
  <message>
   <source>The coefficients of '{file}' are unnormalised, and were normalised.</source>
   <translation>Les coefficients de « {file} » n’étaient pas normalisés ; ils l’ont été.</translation>
  </message>
  <message>
   <source>Line {line} of '{file}' gives C(2,0) = {c20:.5g}</source>
   <translation>La ligne {line} de « {file} » donne C(2,0) = {c20:.5g}</translation>
  </message>
  <message>
   <source>{finding}, which is the unnormalised value. If the whole model is so, put the line 'norm unnormalized' in its header.</source>
   <translation>{finding}, qui est la valeur non normalisée. Si tout le modèle est ainsi, ajoutez la ligne « norm unnormalized » à son en-tête.</translation>
  </message>
  <message>
   <source>{finding} once normalised, so the header's line 'norm' seems to be wrong. Correct it.</source>
   <translation>{finding} après normalisation : la ligne « norm » de l’en-tête semble fausse. Corrigez-la.</translation>
  </message>
  <message>
   <source>{finding}, where the Earth has {expected:g}. It is not a whole gravity field, so results that include degree 2 are not the Earth's.</source>
   <translation>{finding}, contre {expected:g} pour la Terre. Ce n’est pas un champ de pesanteur complet : les résultats qui incluent le degré 2 ne sont pas ceux de la Terre.</translation>
  </message>
  <message>
   <source>'{file}' is not a text file. Choose a model in ICGEM's .gfc format.</source>
   <translation>« {file} » n’est pas un fichier texte. Choisissez un modèle au format .gfc de l’ICGEM.</translation>
  </message>
  <message>
   <source>'{file}' is a damaged or truncated archive ({cause}). Download it again.</source>
   <translation>« {file} » est une archive endommagée ou tronquée ({cause}). Téléchargez-la à nouveau.</translation>
  </message>
  <message>
   <source>'{file}' holds {count} files, where one .gfc model is expected. Unpack it, and choose.</source>
   <translation>« {file} » contient {count} fichiers, alors qu’un seul modèle .gfc est attendu. Décompressez-le, puis choisissez.</translation>
  </message>
  <message>
   <source>'{file}' is not a gravity model in ICGEM's .gfc format: it has no 'end_of_head' and no 'gfc' lines.</source>
   <translation>« {file} » n’est pas un modèle de champ de pesanteur au format .gfc de l’ICGEM : il n’a ni « end_of_head » ni lignes « gfc ».</translation>
  </message>
  <message>
   <source>The header of '{file}' has no line '{key}' with a number. Add it, as the model gives it.</source>
   <translation>L’en-tête de « {file} » n’a pas de ligne « {key} » avec un nombre. Ajoutez-la, avec la valeur du modèle.</translation>
  </message>
  <message>
   <source>'{file}' holds the product '{product}', not a gravity field.</source>
   <translation>« {file} » contient le produit « {product} », et non un champ de pesanteur.</translation>
  </message>
  <message>
   <source>The header of '{file}' gives the degree {degree:g}, which no model has.</source>
   <translation>L’en-tête de « {file} » annonce le degré {degree:g}, qu’aucun modèle n’a.</translation>
  </message>
  <message>
   <source>The date '{date}' is not of the form 2020-06-30.</source>
   <translation>La date « {date} » n’est pas de la forme 2020-06-30.</translation>
  </message>
  <message>
   <source>Line {line} of '{file}' lacks a coefficient, a date or a period. The file may be truncated: download it again.</source>
   <translation>Il manque un coefficient, une date ou une période à la ligne {line} de « {file} ». Le fichier est peut-être tronqué : téléchargez-le à nouveau.</translation>
  </message>
  <message>
   <source>'{file}' varies with time. It was taken at {date}; give a date to choose another.</source>
   <translation>« {file} » varie dans le temps. Il a été pris à la date {date} ; indiquez une date pour en choisir une autre.</translation>
  </message>
  <message>
   <source>The trends of '{file}' were extrapolated over {years:.0f} years, far beyond its data.</source>
   <translation>Les tendances de « {file} » ont été extrapolées sur {years:.0f} ans, bien au-delà de ses données.</translation>
  </message>
  <message>
   <source>degree {degree}, order {order} (line {line})</source>
   <translation>le degré {degree}, ordre {order} (ligne {line})</translation>
  </message>
  <message>
   <source>'{file}' has {count} lines 'gfct' for {coefficient} at {date}. Keep one.</source>
   <translation>« {file} » a {count} lignes « gfct » pour {coefficient} à la date {date}. N’en gardez qu’une.</translation>
  </message>
  <message>
   <source>'{file}' holds from {start} until {stop}, not at {date}. Choose a date within that span.</source>
   <translation>« {file} » est valable du {start} au {stop}, et non à la date {date}. Choisissez une date dans cet intervalle.</translation>
  </message>
  <message>
   <source>'{file}' has no line 'gfct' for {coefficient} at {date}. The file may be truncated, or have a gap then.</source>
   <translation>« {file} » n’a pas de ligne « gfct » pour {coefficient} à la date {date}. Le fichier est peut-être tronqué, ou a une lacune à cette date.</translation>
  </message>
  <message>
   <source>The tide system</source>
   <translation>Le système de marée</translation>
  </message>
  <message>
   <source>The coefficients and sigmas of '{name}' must be square arrays of one size.</source>
   <translation>Les coefficients et les écarts-types de « {name} » doivent être des tableaux carrés de même taille.</translation>
  </message>
  <message>
   <source>Some coefficients of '{name}' are not numbers.</source>
   <translation>Certains coefficients de « {name} » ne sont pas des nombres.</translation>
  </message>
  <message>
   <source>'{name}' has GM {gm:g} and the radius {radius:g}. Those of the Earth are about 3.986e14 m3/s2 and 6378136 m: it is a model of another body, or not in SI units.</source>
   <translation>« {name} » a un GM de {gm:g} et un rayon de {radius:g}. Ceux de la Terre valent environ 3.986e14 m3/s2 et 6378136 m : c’est le modèle d’un autre astre, ou il n’est pas en unités SI.</translation>
  </message>
  <message>
   <source>'{name}' ends at degree {degree}, below the {wanted} asked for.</source>
   <translation>« {name} » s’arrête au degré {degree}, en deçà du degré {wanted} demandé.</translation>
  </message>
  <message>
   <source>The ellipsoid</source>
   <translation>L’ellipsoïde</translation>
  </message>
  <message>
   <source>The lowest degree is {lowest}. It must lie between 0 and the highest, {highest}.</source>
   <translation>Le degré minimal est {lowest}. Il doit être compris entre 0 et le degré maximal, {highest}.</translation>
  </message>
  <message>
   <source>W0 is {w0:.10g}. Give it in m2/s2, such as the 62636853.4 of the IHRS.</source>
   <translation>W0 vaut {w0:.10g}. Indiquez-le en m2/s2, comme la valeur 62636853.4 de l’IHRS.</translation>
  </message>
  <message>
   <source>W0 is part of the zero-degree term, which is left out. Include that term, or unset W0.</source>
   <translation>W0 fait partie du terme de degré zéro, qui est exclu. Incluez ce terme, ou laissez W0 vide.</translation>
  </message>
  <message>
   <source>'{name}' does not state its tide system. Its C(2,0) shows that it is {system}.</source>
   <translation>« {name} » n’indique pas son système de marée. Son C(2,0) montre qu’il s’agit de {system}.</translation>
  </message>
  <message>
   <source>'{name}' does not state its tide system, so it cannot be converted. Keep the model's own, or add a line such as 'tide_system tide_free' to its header.</source>
   <translation>« {name} » n’indique pas son système de marée et ne peut donc pas être converti. Gardez celui du modèle, ou ajoutez à son en-tête une ligne telle que « tide_system tide_free ».</translation>
  </message>
  <message>
   <source>'{name}' has no sigmas, so its commission error is not known.</source>
   <translation>« {name} » n’a pas d’écarts-types : son erreur de commission est inconnue.</translation>
  </message>
  <message>
   <source>Under ground this high, terrain can be added to a model up to degree {most}, and '{name}' has {degree}. Set that as the highest degree.</source>
   <translation>Sous un relief aussi haut, le terrain peut être ajouté à un modèle jusqu’au degré {most}, et « {name} » va jusqu’à {degree}. Indiquez ce degré maximal.</translation>
  </message>
  <message>
   <source>the height is far from the DEM's, so check it and the position</source>
   <translation>l’altitude est loin de celle du MNT ; vérifiez-la, ainsi que la position</translation>
  </message>
  <message>
   <source>GNSS and levelling disagree there more than elsewhere</source>
   <translation>le GNSS et le nivellement y diffèrent plus qu’ailleurs</translation>
  </message>
  <message>
   <source>the geoid is far from the built-in model</source>
   <translation>le géoïde est loin du modèle intégré</translation>
  </message>
  <message>
   <source>the height is far from the world relief</source>
   <translation>l’altitude est loin du relief mondial</translation>
  </message>
  <message>
   <source>voids in the DEM move the result</source>
   <translation>des lacunes du MNT modifient le résultat</translation>
  </message>
  <message>
   <source>the height is not plausible in metres</source>
   <translation>l’altitude n’est pas plausible en mètres</translation>
  </message>
  <message>
   <source>a geological map, as polygons with the names of their rocks</source>
   <translation>une carte géologique, en polygones portant le nom de leurs roches</translation>
  </message>
  <message>
   <source>gravity stations, out to 50 km around the benchmarks</source>
   <translation>des stations gravimétriques, jusqu’à 50 km autour des repères</translation>
  </message>
  <message>
   <source>A global model is itself good to a decimetre or so at best. A national geoid gives a sharper test.</source>
   <translation>Un modèle global n’est lui-même exact qu’au décimètre environ, au mieux. Un géoïde national permet un test plus fin.</translation>
  </message>
  <message>
   <source>That is to be expected of a national geoid that was fitted to Helmert heights, since it holds their errors.</source>
   <translation>C’est attendu d’un géoïde national ajusté sur des altitudes de Helmert, puisqu’il en contient les erreurs.</translation>
  </message>
  <message>
   <source>How large are the corrections?</source>
   <translation>Quelle est l’ampleur des corrections ?</translation>
  </message>
  <message>
   <source>How sure are they?</source>
   <translation>Quelle est leur fiabilité ?</translation>
  </message>
  <message>
   <source>Do the heights agree with GNSS?</source>
   <translation>Les altitudes s’accordent-elles avec le GNSS ?</translation>
  </message>
  <message>
   <source>Which benchmarks need a look?</source>
   <translation>Quels repères faut-il examiner ?</translation>
  </message>
  <message>
   <source>What would help most?</source>
   <translation>Qu’est-ce qui aiderait le plus ?</translation>
  </message>
  <message>
   <source>No benchmark could be corrected.</source>
   <translation>Aucun repère n’a pu être corrigé.</translation>
  </message>
  <message>
   <source>The rigorous orthometric height is the Helmert height plus a correction of {lowest}.</source>
   <translation>L’altitude orthométrique rigoureuse est l’altitude de Helmert plus une correction de {lowest}.</translation>
  </message>
  <message>
   <source>The rigorous orthometric heights are the Helmert heights plus a correction of typically {rms} (rms), from {lowest} to {highest}. It is over 1 cm at {large} of the {count} corrected benchmarks, and largest at {name}.</source>
   <translation>Les altitudes orthométriques rigoureuses sont les altitudes de Helmert plus une correction typique de {rms} (moyenne quadratique), allant de {lowest} à {highest}. Elle dépasse 1 cm pour {large} des {count} repères corrigés ; la plus forte : {name}.</translation>
  </message>
  <message>
   <source>Under 1 mm everywhere: here, Helmert and rigorous heights are practically the same.</source>
   <translation>Moins de 1 mm partout : ici, altitudes de Helmert et altitudes rigoureuses sont pratiquement égales.</translation>
  </message>
  <message>
   <source>The input was taken as {heights}. The result is in the field h_rigorous.</source>
   <translation>Les données ont été prises pour des {heights}. Le résultat est dans le champ h_rigorous.</translation>
  </message>
  <message>
   <source>The Helmert heights, in h_helmert, were made from the input with predicted gravity, and differ from it by typically {rms}. The sigmas do not hold the error of that step.</source>
   <translation>Les altitudes de Helmert, dans h_helmert, ont été tirées des données avec une pesanteur prédite, et en diffèrent typiquement de {rms}. Les écarts-types ne contiennent pas l’erreur de cette étape.</translation>
  </message>
  <message>
   <source>A correction is uncertain by typically {rms}, and by at most {largest} (one sigma, in the field s_total). That comes mostly from {cause}. The error of the levelling itself is not included.</source>
   <translation>L’incertitude d’une correction est typiquement de {rms}, et au plus de {largest} (un écart-type, dans le champ s_total). Cause principale : {cause}. L’erreur du nivellement lui-même n’est pas comprise.</translation>
  </message>
  <message>
   <source>No correction is as large as twice its sigma.</source>
   <translation>Aucune correction n’atteint le double de son écart-type.</translation>
  </message>
  <message>
   <source>{count} correction is over twice its sigma.</source>
   <translation>{count} correction dépasse le double de son écart-type.</translation>
  </message>
  <message>
   <source>{count} corrections are over twice their sigma.</source>
   <translation>{count} corrections dépassent le double de leur écart-type.</translation>
  </message>
  <message>
   <source>At {count} benchmark, the {gnss} minus the levelled heights differ from {model} by {offset}. One benchmark cannot tell an error from the offset of the vertical datum.</source>
   <translation>Sur {count} repère, l’écart entre les {gnss} moins les altitudes nivelées et {model} est de {offset}. Un seul repère ne permet pas de distinguer une erreur du décalage de la référence altimétrique.</translation>
  </message>
  <message>
   <source>At {count} benchmarks, the {gnss} minus the levelled heights follow {model} to {std} (standard deviation). They share an offset of {offset}: vertical datums differ by up to a metre or two.</source>
   <translation>Sur {count} repères, les {gnss} moins les altitudes nivelées suivent {model} à {std} près (écart-type). Leur décalage commun est de {offset} : les références altimétriques diffèrent jusqu’à un ou deux mètres.</translation>
  </message>
  <message>
   <source>Without {count} outlier, the standard deviation is {std}.</source>
   <translation>Sans {count} valeur aberrante, l’écart-type est de {std}.</translation>
  </message>
  <message>
   <source>Without {count} outliers, the standard deviation is {std}.</source>
   <translation>Sans {count} valeurs aberrantes, l’écart-type est de {std}.</translation>
  </message>
  <message>
   <source>A quasigeoid goes with normal heights, which the corrections do not change.</source>
   <translation>Un quasi-géoïde va avec des altitudes normales, que les corrections ne changent pas.</translation>
  </message>
  <message>
   <source>Rigorous heights fit it about as well as Helmert's: {after} against {before}.</source>
   <translation>Les altitudes rigoureuses s’y accordent à peu près aussi bien que celles de Helmert : {after} contre {before}.</translation>
  </message>
  <message>
   <source>Rigorous heights fit it better than Helmert's: {after} against {before}.</source>
   <translation>Les altitudes rigoureuses s’y accordent mieux que celles de Helmert : {after} contre {before}.</translation>
  </message>
  <message>
   <source>Rigorous heights fit it worse than Helmert's: {after} against {before}.</source>
   <translation>Les altitudes rigoureuses s’y accordent moins bien que celles de Helmert : {after} contre {before}.</translation>
  </message>
  <message>
   <source>At all benchmarks: {cause}.</source>
   <translation>Sur tous les repères : {cause}.</translation>
  </message>
  <message>
   <source>None on its own account, but see the warning on the inputs.</source>
   <translation>Aucun en particulier, mais voyez l’avertissement sur les données.</translation>
  </message>
  <message>
   <source>None. The status of each is 'ok'.</source>
   <translation>Aucun. Le statut de chacun est « ok ».</translation>
  </message>
  <message>
   <source>{count} of {total}: {names}.</source>
   <translation>{count} sur {total} : {names}.</translation>
  </message>
  <message>
   <source>At {count} benchmark: {cause}.</source>
   <translation>Sur {count} repère : {cause}.</translation>
  </message>
  <message>
   <source>At {count} benchmarks: {cause}.</source>
   <translation>Sur {count} repères : {cause}.</translation>
  </message>
  <message>
   <source>{count} has no result.</source>
   <translation>{count} n’a pas de résultat.</translation>
  </message>
  <message>
   <source>{count} have no result.</source>
   <translation>{count} n’ont pas de résultat.</translation>
  </message>
  <message>
   <source>another remark, in the table below</source>
   <translation>une autre remarque, dans le tableau ci-dessous</translation>
  </message>
  <message>
   <source>The best addition would be {remedy}. Of the uncertainty of {now}, {rest} would remain even if that input were perfect.</source>
   <translation>Le meilleur complément : {remedy}. Sur une incertitude de {now}, il resterait {rest} même si cette donnée était parfaite.</translation>
  </message>
  <message>
   <source>GNSS heights of some benchmarks would give an independent test.</source>
   <translation>Les hauteurs GNSS de quelques repères donneraient un contrôle indépendant.</translation>
  </message>
  <message>
   <source>Offset alone (the raw fit)</source>
   <translation>Décalage seul (accord brut)</translation>
  </message>
  <message>
   <source>Plane</source>
   <translation>Plan</translation>
  </message>
  <message>
   <source>4 parameters</source>
   <translation>4 paramètres</translation>
  </message>
  <message>
   <source>5 parameters</source>
   <translation>5 paramètres</translation>
  </message>
  <message>
   <source>7 parameters</source>
   <translation>7 paramètres</translation>
  </message>
  <message>
   <source>Corrector surface</source>
   <translation>Surface correctrice</translation>
  </message>
  <message>
   <source>Leave-one-out RMS (cm)</source>
   <translation>EMQ en validation croisée (cm)</translation>
  </message>
  <message>
   <source>residual minus the mean (cm)</source>
   <translation>résidu moins la moyenne (cm)</translation>
  </message>
  <message>
   <source>GNSS/levelling congruency</source>
   <translation>Congruence GNSS/nivellement</translation>
  </message>
  <message>
   <source>All points</source>
   <translation>Tous les points</translation>
  </message>
  <message>
   <source>Without outliers</source>
   <translation>Sans les valeurs aberrantes</translation>
  </message>
  <message>
   <source>Residual (cm)</source>
   <translation>Résidu (cm)</translation>
  </message>
  <message>
   <source>At the points of the layer '{source}', {gnss} and {heights} are compared with {model}. A residual is the ellipsoidal height, minus the levelled height, minus the model. Their mean, {mean} cm, is the offset of the vertical datum from the model. Their standard deviation, {std} cm, shows how well the three agree.</source>
   <translation>Aux points de la couche « {source} », les {gnss} et les {heights} sont comparées avec {model}. Un résidu est la hauteur ellipsoïdale, moins l’altitude nivelée, moins le modèle. La moyenne des résidus, {mean} cm, est le décalage de la référence altimétrique par rapport au modèle. Leur écart-type, {std} cm, montre dans quelle mesure les trois s’accordent.</translation>
  </message>
  <message>
   <source>Weighted by the stated sigmas. A variance factor near 1 bears them out; a larger one means that they are too small.</source>
   <translation>Pondération par les écarts-types annoncés. Un facteur de variance proche de 1 les confirme ; un facteur plus grand signifie qu’ils sont trop petits.</translation>
  </message>
  <message>
   <source>Its sigma (cm)</source>
   <translation>Son écart-type (cm)</translation>
  </message>
  <message>
   <source>Variance factor</source>
   <translation>Facteur de variance</translation>
  </message>
  <message>
   <source>Weighted</source>
   <translation>Avec pondération</translation>
  </message>
  <message>
   <source>Corrector surfaces</source>
   <translation>Surfaces correctrices</translation>
  </message>
  <message>
   <source>More parameters always fit better. Judge a surface by its leave-one-out error, which is that at each point of a fit to all the others. A surface hides the errors of all three sides, so it does not measure the model.</source>
   <translation>Plus de paramètres donnent toujours un meilleur ajustement. Jugez une surface à son erreur en validation croisée, c’est-à-dire à l’erreur en chaque point d’un ajustement sur tous les autres. Une surface masque les erreurs des trois sources ; elle ne mesure donc pas la qualité du modèle.</translation>
  </message>
  <message>
   <source>Standard deviation after the fit (cm)</source>
   <translation>Écart-type après ajustement (cm)</translation>
  </message>
  <message>
   <source>Agreement over baselines</source>
   <translation>Accord sur les lignes de base</translation>
  </message>
  <message>
   <source>The error of a height difference from GNSS and the model, against levelling. Among very many points, pairs are sampled.</source>
   <translation>L’erreur d’une dénivelée tirée du GNSS et du modèle, par rapport au nivellement. Si les points sont très nombreux, les paires sont échantillonnées.</translation>
  </message>
  <message>
   <source>Models compared</source>
   <translation>Comparaison des modèles</translation>
  </message>
  <message>
   <source>Over the points that all models cover.</source>
   <translation>Sur les points couverts par tous les modèles.</translation>
  </message>
  <message>
   <source>From {heights}.</source>
   <translation>D’après les {heights}.</translation>
  </message>
  <message>
   <source>Model</source>
   <translation>Modèle</translation>
  </message>
  <message>
   <source>{name} (geoid)</source>
   <translation>{name} (géoïde)</translation>
  </message>
  <message>
   <source>{name} (quasigeoid)</source>
   <translation>{name} (quasi-géoïde)</translation>
  </message>
  <message>
   <source>Residuals</source>
   <translation>Résidus</translation>
  </message>
  <message>
   <source>A map of the residuals over the model's contours</source>
   <translation>Carte des résidus sur les isolignes du modèle</translation>
  </message>
  <message>
   <source>The histogram of the residuals, and the residuals against height</source>
   <translation>Histogramme des résidus, et résidus en fonction de l’altitude</translation>
  </message>
  <message>
   <source>outlier</source>
   <translation>valeur aberrante</translation>
  </message>
  <message>
   <source>normal, same deviation</source>
   <translation>loi normale, même écart-type</translation>
  </message>
  <message>
   <source>number of points</source>
   <translation>nombre de points</translation>
  </message>
  <message>
   <source>levelled height (m)</source>
   <translation>altitude nivelée (m)</translation>
  </message>
  <message>
   <source>{slope:+.1f} cm per km of height</source>
   <translation>{slope:+.1f} cm par km d’altitude</translation>
  </message>
  <message>
   <source>No heights were given.</source>
   <translation>Aucune altitude n’a été fournie.</translation>
  </message>
  <message>
   <source>A geoid fitted to benchmarks</source>
   <translation>Un géoïde adapté aux repères</translation>
  </message>
  <message>
   <source>Fitted: {model}, to {gnss} and {heights} of the layer '{source}'.</source>
   <translation>Modèle adapté : {model}. Données : {gnss} et {heights} de la couche « {source} ».</translation>
  </message>
  <message>
   <source>Error (cm)</source>
   <translation>Erreur (cm)</translation>
  </message>
  <message>
   <source>a geoid, for Helmert heights</source>
   <translation>un géoïde, pour les altitudes de Helmert</translation>
  </message>
  <message>
   <source>a quasigeoid, for normal heights</source>
   <translation>un quasi-géoïde, pour les altitudes normales</translation>
  </message>
  <message>
   <source>a geoid, for rigorous heights</source>
   <translation>un géoïde, pour les altitudes rigoureuses</translation>
  </message>
  <message>
   <source>It is {kind}. A GNSS height in the benchmarks' frame, minus this surface, is a height in their vertical datum. It holds the errors of their levelling too, so it is no longer a level surface.</source>
   <translation>C’est {kind}. Une hauteur GNSS dans le référentiel des repères, moins cette surface, est une altitude dans leur référence verticale. Elle contient aussi les erreurs de leur nivellement ; ce n’est donc plus une surface de niveau.</translation>
  </message>
  <message>
   <source>None was left out as a blunder.</source>
   <translation>Aucun n’a été écarté comme faute.</translation>
  </message>
  <message>
   <source>Which heights does it give?</source>
   <translation>Quelles altitudes donne-t-il ?</translation>
  </message>
  <message>
   <source>How good are they?</source>
   <translation>Quelle est leur qualité ?</translation>
  </message>
  <message>
   <source>That cannot be tested with one benchmark.</source>
   <translation>Un seul repère ne permet pas de le tester.</translation>
  </message>
  <message>
   <source>A benchmark that is left out of the fit is predicted to {rms} cm (RMS), its own errors included. Before the fit, the benchmarks scattered by {std} cm about an offset of {mean} cm.</source>
   <translation>Un repère exclu de l’adaptation est prédit à {rms} cm près (EMQ), ses propres erreurs comprises. Avant l’adaptation, les repères se dispersaient de {std} cm autour d’un décalage de {mean} cm.</translation>
  </message>
  <message>
   <source>In a gap {side:.3g} km wide, expect {rms} cm. The band 'sigma' gives the figure for each place.</source>
   <translation>Dans une lacune large de {side:.3g} km, comptez {rms} cm. La bande « sigma » donne la valeur en chaque lieu.</translation>
  </message>
  <message>
   <source>Maps</source>
   <translation>Cartes</translation>
  </message>
  <message>
   <source>What was added to the model (corrector)</source>
   <translation>Ce qui a été ajouté au modèle (corrector)</translation>
  </message>
  <message>
   <source>Standard deviation (sigma)</source>
   <translation>Écart-type (sigma)</translation>
  </message>
  <message>
   <source>Before: the residual less the mean</source>
   <translation>Avant : le résidu moins la moyenne</translation>
  </message>
  <message>
   <source>After: the error when left out</source>
   <translation>Après : l’erreur du point exclu</translation>
  </message>
  <message>
   <source>Squares mark the blunders.</source>
   <translation>Les carrés marquent les fautes.</translation>
  </message>
  <message>
   <source>Errors at benchmarks that were left out</source>
   <translation>Erreurs aux repères exclus</translation>
  </message>
  <message>
   <source>A fit always suits its own points, so each is predicted without it. Leaving out one shows the error near the benchmarks. Leaving out a whole square shows it away from them. If the sigmas are right, about 68 % of the errors lie within them.</source>
   <translation>Une adaptation convient toujours à ses propres points ; chacun est donc prédit sans lui. En exclure un montre l’erreur près des repères. Exclure tout un carré la montre loin d’eux. Si les écarts-types sont justes, environ 68 % des erreurs leur sont inférieures.</translation>
  </message>
  <message>
   <source>One at a time</source>
   <translation>Un à la fois</translation>
  </message>
  <message>
   <source>The same, with the blunders</source>
   <translation>De même, avec les fautes</translation>
  </message>
  <message>
   <source>Squares of {side:.3g} km</source>
   <translation>Carrés de {side:.3g} km</translation>
  </message>
  <message>
   <source>Left out</source>
   <translation>Exclus</translation>
  </message>
  <message>
   <source>Within sigma (%)</source>
   <translation>Dans l’écart-type (%)</translation>
  </message>
  <message>
   <source>Errors of height differences</source>
   <translation>Erreurs des dénivelées</translation>
  </message>
  <message>
   <source>A height difference from GNSS and the surface, against levelling, between two benchmarks that were both left out of the fit. The column for the model before the fit includes any blunders.</source>
   <translation>Une dénivelée issue du GNSS et de la surface, comparée au nivellement, entre deux repères tous deux exclus de l’adaptation. La colonne du modèle avant l’adaptation comprend les fautes éventuelles.</translation>
  </message>
  <message>
   <source>RMS before the fit (cm)</source>
   <translation>EMQ avant l’adaptation (cm)</translation>
  </message>
  <message>
   <source>The fit</source>
   <translation>L’adaptation</translation>
  </message>
  <message>
   <source>The corrector is {trend} plus the least-squares collocation of the rest. That rest has a sigma of {signal} cm, and half of its correlation is lost over {length:.3g} km. A further {nugget} cm differs from one benchmark to the next, beyond any stated sigmas: it is not followed, and is part of the band 'sigma'. Away from the benchmarks, the corrector returns smoothly to the trend.</source>
   <translation>La surface correctrice est {trend}, plus la collocation du reste par moindres carrés. Ce reste a un écart-type de {signal} cm, et perd la moitié de sa corrélation sur {length:.3g} km. En outre, {nugget} cm diffèrent d’un repère au suivant, au-delà des écarts-types annoncés : cette part n’est pas suivie, et entre dans la bande « sigma ». Loin des repères, la surface correctrice revient doucement à la tendance.</translation>
  </message>
  <message>
   <source>Only {trend}</source>
   <translation>Seulement {trend}</translation>
  </message>
  <message>
   <source>This fit</source>
   <translation>Cette adaptation</translation>
  </message>
  <message>
   <source>Over all benchmarks, with any blunders.</source>
   <translation>Sur tous les repères, fautes éventuelles comprises.</translation>
  </message>
  <message>
   <source>Density of the relief</source>
   <translation>Densité du relief</translation>
  </message>
  <message>
   <source>Sigma of the relief's density</source>
   <translation>Écart-type de la densité du relief</translation>
  </message>
  <message>
   <source>Density from gravity</source>
   <translation>Densité d’après la pesanteur</translation>
  </message>
  <message>
   <source>From {count} stations. Gravity gives more than half of the value over {share:.0f} % of the grid.</source>
   <translation>D’après {count} stations. La pesanteur fournit plus de la moitié de la valeur sur {share:.0f} % de la grille.</translation>
  </message>
  <message>
   <source>There the mean density is {mean:.0f} kg/m³, and a typical sigma {sigma:.0f} kg/m³.</source>
   <translation>La densité moyenne y est de {mean:.0f} kg/m³, et l’écart-type typique de {sigma:.0f} kg/m³.</translation>
  </message>
  <message>
   <source>The stations sense the rock between the valley floors and the summits. Below the floors the prior's sigma stays, so heights and the geoid use the sigma of the whole column.</source>
   <translation>Les stations sont sensibles à la roche située entre les fonds de vallée et les sommets. Plus bas, l’écart-type a priori demeure : les altitudes et le géoïde utilisent donc l’écart-type de toute la colonne.</translation>
  </message>
  <message>
   <source>The fit of each unit</source>
   <translation>Ajustement de chaque unité</translation>
  </message>
  <message>
   <source>Densities in kg/m³</source>
   <translation>Densités en kg/m³</translation>
  </message>
  <message>
   <source>Stations</source>
   <translation>Stations</translation>
  </message>
  <message>
   <source>Prior</source>
   <translation>A priori</translation>
  </message>
  <message>
   <source>Fitted</source>
   <translation>Ajustée</translation>
  </message>
  <message>
   <source>Sigma of the whole column</source>
   <translation>Écart-type de toute la colonne</translation>
  </message>
  <message>
   <source>Resolved</source>
   <translation>Part résolue</translation>
  </message>
  <message>
   <source>Misfit (mGal, rms)</source>
   <translation>Résidu (mGal, moyenne quadratique)</translation>
  </message>
  <message>
   <source>Remark</source>
   <translation>Remarque</translation>
  </message>
  <message>
   <source>mostly the prior</source>
   <translation>surtout la valeur a priori</translation>
  </message>
  <message>
   <source>far from the prior</source>
   <translation>loin de la valeur a priori</translation>
  </message>
  <message>
   <source>Nettleton profiles</source>
   <translation>Profils de Nettleton</translation>
  </message>
  <message>
   <source>Bouguer anomalies at the stations near a few lines, with the fitted density and with {step} kg/m³ less and more. Too low a density follows the relief, and too high a one mirrors it.</source>
   <translation>Anomalies de Bouguer aux stations proches de quelques lignes, avec la densité ajustée, puis {step} kg/m³ de moins et de plus. Avec une densité trop faible, l’anomalie suit le relief ; avec une densité trop forte, elle en est le miroir.</translation>
  </message>
  <message>
   <source>Parasnis plot</source>
   <translation>Diagramme de Parasnis</translation>
  </message>
  <message>
   <source>Each station's anomaly against the attraction of its relief, both less what its neighbours predict. The slope is the density, and the line has the mean of all the stations.</source>
   <translation>L’anomalie de chaque station en fonction de l’attraction de son relief, toutes deux diminuées de ce que prédisent ses voisines. La pente est la densité, et la droite correspond à la moyenne de toutes les stations.</translation>
  </message>
  <message>
   <source>distance (km)</source>
   <translation>distance (km)</translation>
  </message>
  <message>
   <source>Bouguer anomaly less a plane (mGal)</source>
   <translation>anomalie de Bouguer moins un plan (mGal)</translation>
  </message>
  <message>
   <source>height (m)</source>
   <translation>altitude (m)</translation>
  </message>
  <message>
   <source>attraction of the relief at 1000 kg/m³ (mGal)</source>
   <translation>attraction du relief à 1000 kg/m³ (mGal)</translation>
  </message>
  <message>
   <source>free-air anomaly (mGal)</source>
   <translation>anomalie à l’air libre (mGal)</translation>
  </message>
  <message>
   <source>longitude (°)</source>
   <translation>longitude (°)</translation>
  </message>
  <message>
   <source>latitude (°)</source>
   <translation>latitude (°)</translation>
  </message>
  <message>
   <source>'{name}' has no values within the sheets. Check the CRS of both.</source>
   <translation>« {name} » n’a aucune valeur dans les feuilles. Vérifiez le SCR des deux.</translation>
  </message>
  <message>
   <source>At this scale, contours every {interval:g} {unit} merge on the slopes. {chosen:g} {unit} would not.</source>
   <translation>À cette échelle, des isolignes tous les {interval:g} {unit} se confondent dans les pentes. Ce ne serait pas le cas avec {chosen:g} {unit}.</translation>
  </message>
  <message>
   <source>Standard deviation of the geoid</source>
   <translation>Écart-type du géoïde</translation>
  </message>
  <message>
   <source>No-topography anomaly minus the model's</source>
   <translation>Anomalie sans topographie moins celle du modèle</translation>
  </message>
  <message>
   <source>Its sigma</source>
   <translation>Son écart-type</translation>
  </message>
  <message>
   <source>Effect of its downward continuation</source>
   <translation>Effet de son prolongement vers le bas</translation>
  </message>
  <message>
   <source>Helmert's anomaly on the geoid</source>
   <translation>Anomalie de Helmert sur le géoïde</translation>
  </message>
  <message>
   <source>Anomaly on the geoid</source>
   <translation>Anomalie sur le géoïde</translation>
  </message>
  <message>
   <source>Effect of the continuation</source>
   <translation>Effet du prolongement</translation>
  </message>
  <message>
   <source>Sigma on the geoid</source>
   <translation>Écart-type sur le géoïde</translation>
  </message>
  <message>
   <source>Search for the reference degree and the cap</source>
   <translation>Recherche du degré de référence et de la calotte</translation>
  </message>
  <message>
   <source>Downward continuation</source>
   <translation>Prolongement vers le bas</translation>
  </message>
  <message>
   <source>Result</source>
   <translation>Résultat</translation>
  </message>
  <message>
   <source>Stokes-Helmert geoid</source>
   <translation>Géoïde de Stokes-Helmert</translation>
  </message>
  <message>
   <source>Components, which add up to the geoid</source>
   <translation>Composantes, dont la somme est le géoïde</translation>
  </message>
  <message>
   <source>Error budget</source>
   <translation>Bilan d’erreur</translation>
  </message>
  <message>
   <source>The sigma is at most 1 cm over {share:.0f} % of the area. It includes the stated random errors of the inputs, and the long-wavelength difference between the gravity data and the global model. It includes no other systematic errors.</source>
   <translation>L’écart-type ne dépasse pas 1 cm sur {share:.0f} % de la zone. Il comprend les erreurs aléatoires annoncées des entrées, et l’écart entre les grandes longueurs d’onde de la pesanteur et le modèle global. Il ne comprend aucune autre erreur systématique.</translation>
  </message>
  <message>
   <source>Gravity, with the margins of the integrals</source>
   <translation>Pesanteur, avec les marges des intégrales</translation>
  </message>
  <message>
   <source>Convergence of the downward continuation</source>
   <translation>Convergence du prolongement vers le bas</translation>
  </message>
  <message>
   <source>It took {count} iterations. Continued back up, the solution misses the data by {misfit:.3f} mGal (rms). The condition number is about {condition:.0f}.</source>
   <translation>Il a fallu {count} itérations. Prolongée de nouveau vers le haut, la solution s’écarte des données de {misfit:.3f} mGal (EMQ). Le conditionnement est d’environ {condition:.0f}.</translation>
  </message>
  <message>
   <source>The a posteriori variance factor is {factor:.2f}.</source>
   <translation>Le facteur de variance a posteriori est de {factor:.2f}.</translation>
  </message>
  <message>
   <source>The misfit at each iteration</source>
   <translation>L’écart à chaque itération</translation>
  </message>
  <message>
   <source>stopping criterion</source>
   <translation>critère d’arrêt</translation>
  </message>
  <message>
   <source>iteration</source>
   <translation>itération</translation>
  </message>
  <message>
   <source>At {count} points, degree {degree} and a cap of {cap:g}° fit best: the standard deviation is {std:.2f} cm and the mean {mean:+.1f} cm. That flatters the geoid, since the same points chose the pair. By leave-one-out cross-validation it is {validated:.2f} cm, which is the figure to publish.</source>
   <translation>Sur {count} points, le degré {degree} et une calotte de {cap:g}° donnent le meilleur accord : l’écart-type est de {std:.2f} cm et la moyenne de {mean:+.1f} cm. Ce chiffre flatte le géoïde, car les mêmes points ont servi à choisir le couple. En validation croisée, chaque point étant exclu à son tour, il est de {validated:.2f} cm : c’est la valeur à publier.</translation>
  </message>
  <message>
   <source>Heat maps of the fit, with the best pair outlined</source>
   <translation>Cartes de chaleur de l’accord, avec le meilleur couple encadré</translation>
  </message>
  <message>
   <source>Range (cm)</source>
   <translation>Étendue (cm)</translation>
  </message>
  <message>
   <source>cap (°)</source>
   <translation>calotte (°)</translation>
  </message>
  <message>
   <source>reference degree</source>
   <translation>degré de référence</translation>
  </message>
  <message>
   <source>a constant</source>
   <translation>une constante</translation>
  </message>
  <message>
   <source>a quadratic</source>
   <translation>une quadrique</translation>
  </message>
  <message>
   <source>An exaggeration of {given:g} does not fit on a page. Give one above 0 and up to {most:.2g}.</source>
   <translation>Une exagération de {given:g} ne tient pas sur une page. Donnez-en une supérieure à 0 et d’au plus {most:.2g}.</translation>
  </message>
  <message>
   <source>Height
correction (mm)</source>
   <translation>Correction
d’altitude (mm)</translation>
  </message>
  <message>
   <source>Geoid
effect (mm)</source>
   <translation>Effet sur le
géoïde (mm)</translation>
  </message>
  <message>
   <source>Observed within {reach:g} km, less {regional}: rms misfit {rms:.2f} mGal</source>
   <translation>Observé à moins de {reach:g} km, moins {regional} : EMQ {rms:.2f} mGal</translation>
  </message>
  <message>
   <source>Gravity
effect (mGal)</source>
   <translation>Effet sur la
pesanteur (mGal)</translation>
  </message>
  <message>
   <source>Height (m)</source>
   <translation>Altitude (m)</translation>
  </message>
  <message>
   <source>Distance (km)</source>
   <translation>Distance (km)</translation>
  </message>
  <message>
   <source>Vertical exaggeration {times:g}×</source>
   <translation>Exagération verticale {times:g}×</translation>
  </message>
  <message>
   <source>Density (kg/m³)</source>
   <translation>Densité (kg/m³)</translation>
  </message>
  <message>
   <source>{names} and {count} more</source>
   <translation>{names} et {count} de plus</translation>
  </message>
  <message>
   <source>No point has a result, so there is no figure to draw.</source>
   <translation>Aucun point n’a de résultat : il n’y a pas de figure à tracer.</translation>
  </message>
  <message>
   <source>Point {number}</source>
   <translation>Point {number}</translation>
  </message>
  <message>
   <source>Mean {mean} mGal, so c_total = {correction} mm</source>
   <translation>Moyenne {mean} mGal, d’où c_total = {correction} mm</translation>
  </message>
  <message>
   <source>Helmert's rule</source>
   <translation>Règle de Helmert</translation>
  </message>
  <message>
   <source>Gravity less {top:.2f} (mGal)</source>
   <translation>Pesanteur moins {top:.2f} (mGal)</translation>
  </message>
  <message>
   <source>Model less Helmert's rule (mGal)</source>
   <translation>Modèle moins règle de Helmert (mGal)</translation>
  </message>
  <message>
   <source>Bias (mGal)</source>
   <translation>Biais (mGal)</translation>
  </message>
  <message>
   <source>Gravity stations by survey</source>
   <translation>Stations gravimétriques par levé</translation>
  </message>
  <message>
   <source>The surveys</source>
   <translation>Les levés</translation>
  </message>
  <message>
   <source>The bias and the shift of each survey</source>
   <translation>Le biais et le décalage de chaque levé</translation>
  </message>
  <message>
   <source>The bars are two sigmas. Red marks what is significant.</source>
   <translation>Les barres valent deux écarts-types. Le rouge marque ce qui est significatif.</translation>
  </message>
  <message>
   <source>A bias is measured against the sound surveys nearby, and against the model where there are none. The model was made from many of the world's older surveys, and may share their biases. A shift shows only on slopes, and a dash means that the stations cannot tell.</source>
   <translation>Un biais se mesure par rapport aux levés sains voisins, et par rapport au modèle là où il n’y en a pas. Le modèle est issu de nombreux levés anciens du monde entier, et peut partager leurs biais. Un décalage ne se voit que sur les pentes, et un tiret signifie que les stations ne permettent pas de conclure.</translation>
  </message>
  <message>
   <source>The {count} station is {mean:+.1f} mGal off the global model plus terrain.</source>
   <translation>La station ({count}) s’écarte de {mean:+.1f} mGal du modèle global avec terrain.</translation>
  </message>
  <message>
   <source>The {count} stations are {mean:+.1f} mGal off the global model plus terrain, with a standard deviation of {std:.1f} mGal.</source>
   <translation>Les {count} stations s’écartent de {mean:+.1f} mGal du modèle global avec terrain, avec un écart-type de {std:.1f} mGal.</translation>
  </message>
  <message>
   <source>No shift, bias or old datum was found.</source>
   <translation>Aucun décalage, biais ni ancien système n’a été trouvé.</translation>
  </message>
  <message>
   <source>Surveys with a finding: {count} of {total}.</source>
   <translation>Levés avec un constat : {count} sur {total}.</translation>
  </message>
  <message>
   <source>Gravity minus the model plus terrain</source>
   <translation>Pesanteur moins le modèle avec terrain</translation>
  </message>
  <message>
   <source>Bias of the station's survey</source>
   <translation>Biais du levé de la station</translation>
  </message>
  <message>
   <source>Survey</source>
   <translation>Levé</translation>
  </message>
  <message>
   <source>Misfit (mGal)</source>
   <translation>Écart (mGal)</translation>
  </message>
  <message>
   <source>Scatter (mGal)</source>
   <translation>Dispersion (mGal)</translation>
  </message>
  <message>
   <source>Above the DEM (m)</source>
   <translation>Au-dessus du MNT (m)</translation>
  </message>
  <message>
   <source>Shift east, north (m)</source>
   <translation>Décalage est, nord (m)</translation>
  </message>
  <message>
   <source>Those with a finding come first. Misfits and heights are medians.</source>
   <translation>Ceux qui ont un constat viennent en premier. Les écarts et les altitudes sont des médianes.</translation>
  </message>
  <message>
   <source>shift to the east (m)</source>
   <translation>décalage vers l’est (m)</translation>
  </message>
  <message>
   <source>shift to the north (m)</source>
   <translation>décalage vers le nord (m)</translation>
  </message>
  <message>
   <source>The relief beyond the DEM is ETOPO5, by NOAA.</source>
   <translation>Au-delà du MNT, le relief est celui d’ETOPO5, de la NOAA.</translation>
  </message>
  <message>
   <source>Corrections to Helmert heights</source>
   <translation>Corrections des altitudes de Helmert</translation>
  </message>
  <message>
   <source>Assessment of heights: {source}</source>
   <translation>Évaluation des altitudes : {source}</translation>
  </message>
  <message>
   <source>References</source>
   <translation>Références</translation>
  </message>
  <message>
   <source>'{source}' has {count} corrected point. Its rigorous height is the Helmert height plus {lowest} mm.</source>
   <translation>« {source} » compte {count} point corrigé. Son altitude rigoureuse est l’altitude de Helmert plus {lowest} mm.</translation>
  </message>
  <message>
   <source>'{source}' has {count} corrected points. Their rigorous heights are the Helmert heights plus {lowest} to {highest} mm, with an rms of {rms}.</source>
   <translation>« {source} » compte {count} points corrigés. Leurs altitudes rigoureuses sont les altitudes de Helmert plus {lowest} à {highest} mm, avec une moyenne quadratique de {rms}.</translation>
  </message>
  <message>
   <source>What limits the result</source>
   <translation>Ce qui limite le résultat</translation>
  </message>
  <message>
   <source>The sigmas rest on the stated errors of the inputs. A term that was left out counts with its expected size. The error of the levelling is not among them.</source>
   <translation>Les écarts-types reposent sur les erreurs déclarées des entrées. Un terme omis compte pour sa taille attendue. L’erreur du nivellement n’en fait pas partie.</translation>
  </message>
  <message>
   <source>Term</source>
   <translation>Terme</translation>
  </message>
  <message>
   <source>Sigma, rms (mm)</source>
   <translation>Écart-type, moyenne quadratique (mm)</translation>
  </message>
  <message>
   <source>Largest (mm)</source>
   <translation>Maximum (mm)</translation>
  </message>
  <message>
   <source>Share of the variance (%)</source>
   <translation>Part de la variance (%)</translation>
  </message>
  <message>
   <source>Cause</source>
   <translation>Cause</translation>
  </message>
  <message>
   <source>What would help</source>
   <translation>Ce qui aiderait</translation>
  </message>
  <message>
   <source>The terms</source>
   <translation>Les termes</translation>
  </message>
  <message>
   <source>Rigorous minus Helmert height (c_total)</source>
   <translation>Altitude rigoureuse moins Helmert (c_total)</translation>
  </message>
  <message>
   <source>Sigma of the correction (s_total)</source>
   <translation>Écart-type de la correction (s_total)</translation>
  </message>
  <message>
   <source>the standard density</source>
   <translation>la densité standard</translation>
  </message>
  <message>
   <source>the density model</source>
   <translation>la grille de densité</translation>
  </message>
  <message>
   <source>gravity from {model}</source>
   <translation>la pesanteur du modèle {model}</translation>
  </message>
  <message>
   <source>gravity from the stations and {model}</source>
   <translation>la pesanteur des stations et du modèle {model}</translation>
  </message>
  <message>
   <source>From {heights}, with the DEM '{dem}', {density}, and {gravity}.</source>
   <translation>D’après les {heights}, avec le MNT « {dem} », {density} et {gravity}.</translation>
  </message>
  <message>
   <source>The corrections</source>
   <translation>Les corrections</translation>
  </message>
  <message>
   <source>An orthometric height depends on gravity inside the rock, between the benchmark and sea level. Helmert's heights assume a flat plate of standard rock. Rigorous heights take in the real shape of the ground, the density of its rock, and the masses beneath.</source>
   <translation>Une altitude orthométrique dépend de la pesanteur dans la roche, entre le repère et le niveau de la mer. Les altitudes de Helmert supposent un plateau horizontal de roche standard. Les altitudes rigoureuses tiennent compte de la forme réelle du terrain, de la densité de ses roches et des masses sous-jacentes.</translation>
  </message>
  <message>
   <source>Agreement with GNSS</source>
   <translation>Accord avec le GNSS</translation>
  </message>
  <message>
   <source>A residual is the GNSS height, minus the levelled height, minus the model. It holds the errors of all three. A plane takes out the tilt that old levelling networks often have.</source>
   <translation>Un résidu est la hauteur GNSS, moins l’altitude nivelée, moins le modèle. Il contient les erreurs des trois. Un plan retire la pente que présentent souvent les anciens réseaux de nivellement.</translation>
  </message>
  <message>
   <source>Heights as given</source>
   <translation>Altitudes telles que fournies</translation>
  </message>
  <message>
   <source>Rigorous heights</source>
   <translation>Altitudes rigoureuses</translation>
  </message>
  <message>
   <source>Squares mark the outliers.</source>
   <translation>Les carrés marquent les valeurs aberrantes.</translation>
  </message>
  <message>
   <source>The residuals are shown about their mean.</source>
   <translation>Les résidus sont montrés autour de leur moyenne.</translation>
  </message>
  <message>
   <source>Mean, the datum's offset (cm)</source>
   <translation>Moyenne, décalage de la référence (cm)</translation>
  </message>
  <message>
   <source>The same without the outliers (cm)</source>
   <translation>De même, sans les valeurs aberrantes (cm)</translation>
  </message>
  <message>
   <source>The same for all, after a plane (cm)</source>
   <translation>De même pour tous, après un plan (cm)</translation>
  </message>
  <message>
   <source>Benchmarks</source>
   <translation>Repères</translation>
  </message>
  <message>
   <source>Benchmarks that need a look</source>
   <translation>Repères à examiner</translation>
  </message>
  <message>
   <source>The largest corrections</source>
   <translation>Les plus fortes corrections</translation>
  </message>
  <message>
   <source>The heights</source>
   <translation>Les altitudes</translation>
  </message>
  <message>
   <source>Helmert (m)</source>
   <translation>Helmert (m)</translation>
  </message>
  <message>
   <source>{columns} by {rows} cells of about {size:g} m, over {footprint}</source>
   <translation>{columns} × {rows} cellules d’environ {size:g} m ; emprise : {footprint}</translation>
  </message>
  <message>
   <source>en</source>
   <translation>fr</translation>
  </message>
  <message>
   <source>'{name}' must end in .png, .svg or .pdf.</source>
   <translation>« {name} » doit se terminer par .png, .svg ou .pdf.</translation>
  </message>
  <message>
   <source>N</source>
   <translation>N</translation>
  </message>
  <message>
   <source>NE</source>
   <translation>NE</translation>
  </message>
  <message>
   <source>E</source>
   <translation>E</translation>
  </message>
  <message>
   <source>SE</source>
   <translation>SE</translation>
  </message>
  <message>
   <source>S</source>
   <translation>S</translation>
  </message>
  <message>
   <source>SW</source>
   <translation>SO</translation>
  </message>
  <message>
   <source>W</source>
   <translation>O</translation>
  </message>
  <message>
   <source>NW</source>
   <translation>NO</translation>
  </message>
  <message>
   <source>Total</source>
   <translation>Total</translation>
  </message>
  <message>
   <source>Terrain</source>
   <translation>Terrain</translation>
  </message>
  <message>
   <source>Density</source>
   <translation>Densité</translation>
  </message>
  <message>
   <source>Below the geoid</source>
   <translation>Sous le géoïde</translation>
  </message>
  <message>
   <source>Normal gravity</source>
   <translation>Pesanteur normale</translation>
  </message>
  <message>
   <source>Bouguer shell</source>
   <translation>Coquille de Bouguer</translation>
  </message>
  <message>
   <source>Points that need a look</source>
   <translation>Points à examiner</translation>
  </message>
  <message>
   <source>Mean</source>
   <translation>Moyenne</translation>
  </message>
  <message>
   <source>Standard deviation</source>
   <translation>Écart-type</translation>
  </message>
  <message>
   <source>RMS</source>
   <translation>EMQ</translation>
  </message>
  <message>
   <source>Minimum</source>
   <translation>Minimum</translation>
  </message>
  <message>
   <source>Maximum</source>
   <translation>Maximum</translation>
  </message>
  <message>
   <source>Helmert orthometric heights</source>
   <translation>altitudes orthométriques de Helmert</translation>
  </message>
  <message>
   <source>orthometric heights with no stated kind</source>
   <translation>altitudes orthométriques de type non précisé</translation>
  </message>
  <message>
   <source>Points</source>
   <translation>Points</translation>
  </message>
  <message>
   <source>Check the inputs before you use these results</source>
   <translation>Vérifiez les données avant d’utiliser ces résultats</translation>
  </message>
  <message>
   <source>How to repeat this</source>
   <translation>Pour reproduire ce calcul</translation>
  </message>
  <message>
   <source>Input</source>
   <translation>Entrée</translation>
  </message>
  <message>
   <source>Value</source>
   <translation>Valeur</translation>
  </message>
  <message>
   <source>Name in scripts</source>
   <translation>Nom dans les scripts</translation>
  </message>
  <message>
   <source>All other parameters have their defaults.</source>
   <translation>Tous les autres paramètres ont leur valeur par défaut.</translation>
  </message>
  <message>
   <source>Setting</source>
   <translation>Réglage</translation>
  </message>
  <message>
   <source>Software: {versions}.</source>
   <translation>Logiciels : {versions}.</translation>
  </message>
  <message>
   <source>Credits</source>
   <translation>Crédits</translation>
  </message>
  <message>
   <source>left out</source>
   <translation>omis</translation>
  </message>
  <message>
   <source>{shortest:g} to {longest:g}</source>
   <translation>{shortest:g} à {longest:g}</translation>
  </message>
  <message>
   <source>Length (km)</source>
   <translation>Longueur (km)</translation>
  </message>
  <message>
   <source>Pairs</source>
   <translation>Paires</translation>
  </message>
  <message>
   <source>Mean (ppm)</source>
   <translation>Moyenne (ppm)</translation>
  </message>
  <message>
   <source>The fit, term by term</source>
   <translation>L’accord, terme par terme</translation>
  </message>
  <message>
   <source>Each row adds one more correction to the Helmert heights. Only the last row is for rigorous heights, as far as their terms were computed.</source>
   <translation>Chaque ligne ajoute une correction de plus aux altitudes de Helmert. Seule la dernière porte sur les altitudes rigoureuses, dans la mesure où leurs termes ont été calculés.</translation>
  </message>
  <message>
   <source>Values in {unit}</source>
   <translation>Valeurs en {unit}</translation>
  </message>
  <message>
   <source>Maps: {titles}</source>
   <translation>Cartes : {titles}</translation>
  </message>
  <message>
   <source>The first {shown} of {count}. The output layer has them all.</source>
   <translation>Les {shown} premiers sur {count}. La couche de sortie les contient tous.</translation>
  </message>
  <message>
   <source>Point</source>
   <translation>Point</translation>
  </message>
  <message>
   <source>Status</source>
   <translation>État</translation>
  </message>
  <message>
   <source>Longitude</source>
   <translation>Longitude</translation>
  </message>
  <message>
   <source>Latitude</source>
   <translation>Latitude</translation>
  </message>
  <message>
   <source>{label} ({addition})</source>
   <translation>{label} ({addition})</translation>
  </message>
  <message>
   <source>row {number}</source>
   <translation>ligne {number}</translation>
  </message>
  <message>
   <source>levelled heights</source>
   <translation>altitudes nivelées</translation>
  </message>
  <message>
   <source>{heights} (field '{field}')</source>
   <translation>{heights} (champ « {field} »)</translation>
  </message>
  <message>
   <source>the geoid '{name}'</source>
   <translation>le géoïde « {name} »</translation>
  </message>
  <message>
   <source>the quasigeoid '{name}'</source>
   <translation>le quasi-géoïde « {name} »</translation>
  </message>
  <message>
   <source>GNSS heights</source>
   <translation>hauteurs GNSS</translation>
  </message>
  <message>
   <source>GNSS heights (difference in '{field}')</source>
   <translation>hauteurs GNSS (différence dans « {field} »)</translation>
  </message>
  <message>
   <source>Compared: {gnss}, {heights}, and {model}.</source>
   <translation>Comparaison : les {gnss}, les {heights} et {model}.</translation>
  </message>
  <message>
   <source>The model's sea level has the potential W0 = {w0:.2f} m²/s², and its heights are above GRS80.</source>
   <translation>Le niveau de la mer du modèle a le potentiel W0 = {w0:.2f} m²/s², et ses hauteurs sont comptées au-dessus de GRS80.</translation>
  </message>
  <message>
   <source>The map</source>
   <translation>La carte</translation>
  </message>
  <message>
   <source>'{name}' has no values to map.</source>
   <translation>« {name} » n’a aucune valeur à cartographier.</translation>
  </message>
  <message>
   <source>'{name}' lies where the map's CRS has no coordinates. Choose a CRS that was made for the area.</source>
   <translation>« {name} » se trouve là où le SCR de la carte n’a pas de coordonnées. Choisissez un SCR conçu pour la région.</translation>
  </message>
  <message>
   <source>The scale is {scale:g}. Give its denominator, such as 100000 for 1:100 000.</source>
   <translation>L’échelle est {scale:g}. Donnez son dénominateur, par exemple 100000 pour 1:100 000.</translation>
  </message>
  <message>
   <source>'{crs}' is in degrees, and so has no one scale. Choose a projected CRS for the map.</source>
   <translation>« {crs} » est en degrés, et n’a donc pas d’échelle unique. Choisissez un SCR projeté pour la carte.</translation>
  </message>
  <message>
   <source>'{crs}' changes lengths here by {percent:+.0f} %, so the scale is not true on the ground. Choose a CRS that was made for the area.</source>
   <translation>« {crs} » altère ici les longueurs de {percent:+.0f} % : l’échelle n’est donc pas vraie sur le terrain. Choisissez un SCR conçu pour la région.</translation>
  </message>
  <message>
   <source>The layer of sheets</source>
   <translation>La couche des feuilles</translation>
  </message>
  <message>
   <source>The sheet '{name}' has no outline in the CRS of the map.</source>
   <translation>La feuille « {name} » n’a pas de contour dans le SCR de la carte.</translation>
  </message>
  <message>
   <source>The grid has few or no values on these sheets: {names}.</source>
   <translation>La grille a peu ou pas de valeurs sur ces feuilles : {names}.</translation>
  </message>
  <message>
   <source>At 1:{scale:.0f} the series would have {count} sheets; the limit is {most}. Choose a smaller scale, larger paper, or fewer sheets of your own.</source>
   <translation>Au 1:{scale:.0f}, la série aurait {count} feuilles ; la limite est de {most}. Choisissez une échelle plus petite, un papier plus grand, ou moins de vos propres feuilles.</translation>
  </message>
  <message>
   <source>heights above sea level</source>
   <translation>des altitudes au-dessus de la mer</translation>
  </message>
  <message>
   <source>normal-orthometric heights</source>
   <translation>des altitudes normales-orthométriques</translation>
  </message>
  <message>
   <source>orthometric heights</source>
   <translation>des altitudes orthométriques</translation>
  </message>
  <message>
   <source>rigorous orthometric heights</source>
   <translation>des altitudes orthométriques rigoureuses</translation>
  </message>
  <message>
   <source>ellipsoidal heights</source>
   <translation>des hauteurs ellipsoïdales</translation>
  </message>
  <message>
   <source>a quasigeoid</source>
   <translation>un quasi-géoïde</translation>
  </message>
  <message>
   <source>a geoid or quasigeoid</source>
   <translation>un géoïde ou un quasi-géoïde</translation>
  </message>
  <message>
   <source>height anomalies on the ellipsoid, which go with no kind of heights</source>
   <translation>des anomalies d’altitude sur l’ellipsoïde, qui ne vont avec aucun type d’altitudes</translation>
  </message>
  <message>
   <source>a co-geoid, without the indirect effect</source>
   <translation>un cogéoïde, sans l'effet indirect</translation>
  </message>
  <message>
   <source>corrections or differences</source>
   <translation>des corrections ou des différences</translation>
  </message>
  <message>
   <source>standard deviations</source>
   <translation>des écarts-types</translation>
  </message>
  <message>
   <source>densities</source>
   <translation>des densités</translation>
  </message>
  <message>
   <source>whole gravity</source>
   <translation>la pesanteur totale</translation>
  </message>
  <message>
   <source>gravity anomalies</source>
   <translation>des anomalies de pesanteur</translation>
  </message>
  <message>
   <source>Helmert anomalies</source>
   <translation>Anomalies de Helmert</translation>
  </message>
  <message>
   <source>no-topography anomalies</source>
   <translation>des anomalies sans topographie</translation>
  </message>
  <message>
   <source>gravity disturbances with the topography in them</source>
   <translation>des perturbations de pesanteur qui incluent la topographie</translation>
  </message>
  <message>
   <source>no-topography gravity disturbances</source>
   <translation>des perturbations de pesanteur sans topographie</translation>
  </message>
  <message>
   <source>potentials, deflections or gradients</source>
   <translation>des potentiels, des déviations ou des gradients</translation>
  </message>
  <message>
   <source>Correction to Helmert heights</source>
   <translation>Correction des altitudes de Helmert</translation>
  </message>
  <message>
   <source>Height correction for the terrain</source>
   <translation>Correction d’altitude pour le relief</translation>
  </message>
  <message>
   <source>Height correction for the rock's density</source>
   <translation>Correction d’altitude pour la densité des roches</translation>
  </message>
  <message>
   <source>Height correction for density in 3D</source>
   <translation>Correction d’altitude pour la densité en 3D</translation>
  </message>
  <message>
   <source>Height correction for the masses below the geoid</source>
   <translation>Correction d’altitude pour les masses sous le géoïde</translation>
  </message>
  <message>
   <source>Height correction for normal gravity</source>
   <translation>Correction d’altitude pour la pesanteur normale</translation>
  </message>
  <message>
   <source>Height correction for the Bouguer shell</source>
   <translation>Correction d’altitude pour la coquille de Bouguer</translation>
  </message>
  <message>
   <source>Correction from Helmert to Mader heights</source>
   <translation>Correction des altitudes de Helmert en altitudes de Mader</translation>
  </message>
  <message>
   <source>Change of height</source>
   <translation>Changement d’altitude</translation>
  </message>
  <message>
   <source>Residual</source>
   <translation>Résidu</translation>
  </message>
  <message>
   <source>Departure from the mean</source>
   <translation>Écart à la moyenne</translation>
  </message>
  <message>
   <source>Error when left out</source>
   <translation>Erreur en validation croisée</translation>
  </message>
  <message>
   <source>Misclosure</source>
   <translation>Écart de fermeture</translation>
  </message>
  <message>
   <source>Geoid height</source>
   <translation>Hauteur du géoïde</translation>
  </message>
  <message>
   <source>Co-geoid height</source>
   <translation>Hauteur du cogéoïde</translation>
  </message>
  <message>
   <source>Height anomaly on the ellipsoid</source>
   <translation>Anomalie d’altitude sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Quasigeoid height</source>
   <translation>Hauteur du quasi-géoïde</translation>
  </message>
  <message>
   <source>Height anomaly</source>
   <translation>Anomalie d’altitude</translation>
  </message>
  <message>
   <source>Linear height anomaly</source>
   <translation>Anomalie d’altitude linéaire</translation>
  </message>
  <message>
   <source>Reference spheroid</source>
   <translation>Sphéroïde de référence</translation>
  </message>
  <message>
   <source>Near zone</source>
   <translation>Zone proche</translation>
  </message>
  <message>
   <source>Far zone</source>
   <translation>Zone lointaine</translation>
  </message>
  <message>
   <source>Indirect effect of density</source>
   <translation>Effet indirect de la densité</translation>
  </message>
  <message>
   <source>Indirect effect of the atmosphere</source>
   <translation>Effet indirect de l’atmosphère</translation>
  </message>
  <message>
   <source>Hörmander's correction</source>
   <translation>Correction de Hörmander</translation>
  </message>
  <message>
   <source>Zero-degree term</source>
   <translation>Terme de degré zéro</translation>
  </message>
  <message>
   <source>Share of the cap with data</source>
   <translation>Part de la calotte couverte de données</translation>
  </message>
  <message>
   <source>Primary indirect topographic effect</source>
   <translation>Effet topographique indirect primaire</translation>
  </message>
  <message>
   <source>Effect of density on the geoid</source>
   <translation>Effet de la densité sur le géoïde</translation>
  </message>
  <message>
   <source>Effect of lateral density on the geoid</source>
   <translation>Effet de la densité latérale sur le géoïde</translation>
  </message>
  <message>
   <source>What 3D density adds to the geoid</source>
   <translation>Ce que la densité 3D ajoute au géoïde</translation>
  </message>
  <message>
   <source>Gravity</source>
   <translation>Pesanteur</translation>
  </message>
  <message>
   <source>Gravity on the ellipsoid</source>
   <translation>Pesanteur sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Gravity anomaly</source>
   <translation>Anomalie de pesanteur</translation>
  </message>
  <message>
   <source>Classical gravity anomaly</source>
   <translation>Anomalie de pesanteur classique</translation>
  </message>
  <message>
   <source>Gravity anomaly in spherical approximation</source>
   <translation>Anomalie de pesanteur en approximation sphérique</translation>
  </message>
  <message>
   <source>Topography-reduced gravity anomaly</source>
   <translation>Anomalie de pesanteur réduite de la topographie</translation>
  </message>
  <message>
   <source>Free-air anomaly</source>
   <translation>Anomalie à l’air libre</translation>
  </message>
  <message>
   <source>Bouguer anomaly</source>
   <translation>Anomalie de Bouguer</translation>
  </message>
  <message>
   <source>Simple Bouguer anomaly</source>
   <translation>Anomalie de Bouguer simple</translation>
  </message>
  <message>
   <source>Helmert anomaly</source>
   <translation>Anomalie de Helmert</translation>
  </message>
  <message>
   <source>No-topography anomaly</source>
   <translation>Anomalie sans topographie</translation>
  </message>
  <message>
   <source>No-topography disturbance</source>
   <translation>Perturbation sans topographie</translation>
  </message>
  <message>
   <source>Gravity disturbance</source>
   <translation>Perturbation de pesanteur</translation>
  </message>
  <message>
   <source>Gravity disturbance in spherical approximation</source>
   <translation>Perturbation de pesanteur en approximation sphérique</translation>
  </message>
  <message>
   <source>Direct topographic effect</source>
   <translation>Effet topographique direct</translation>
  </message>
  <message>
   <source>Secondary indirect topographic effect</source>
   <translation>Effet topographique indirect secondaire</translation>
  </message>
  <message>
   <source>Effect of density on gravity</source>
   <translation>Effet de la densité sur la pesanteur</translation>
  </message>
  <message>
   <source>Observed less computed gravity</source>
   <translation>Pesanteur observée moins calculée</translation>
  </message>
  <message>
   <source>Gravitation</source>
   <translation>Gravitation</translation>
  </message>
  <message>
   <source>Gravitation on the ellipsoid</source>
   <translation>Gravitation sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Potential</source>
   <translation>Potentiel</translation>
  </message>
  <message>
   <source>Potential on the ellipsoid</source>
   <translation>Potentiel sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Deflection of the vertical, north–south</source>
   <translation>Déviation de la verticale, nord–sud</translation>
  </message>
  <message>
   <source>Deflection of the vertical, east–west</source>
   <translation>Déviation de la verticale, est–ouest</translation>
  </message>
  <message>
   <source>Deflection of the vertical</source>
   <translation>Déviation de la verticale</translation>
  </message>
  <message>
   <source>Second radial derivative</source>
   <translation>Dérivée radiale seconde</translation>
  </message>
  <message>
   <source>Density of the topography</source>
   <translation>Densité de la topographie</translation>
  </message>
  <message>
   <source>Share of the density that gravity resolves</source>
   <translation>Part de la densité que la pesanteur résout</translation>
  </message>
  <message>
   <source>Standard deviation of the height correction</source>
   <translation>Écart-type de la correction d’altitude</translation>
  </message>
  <message>
   <source>Standard deviation from the terrain</source>
   <translation>Écart-type dû au relief</translation>
  </message>
  <message>
   <source>Standard deviation from the density</source>
   <translation>Écart-type dû à la densité</translation>
  </message>
  <message>
   <source>Standard deviation from the masses below the geoid</source>
   <translation>Écart-type dû aux masses sous le géoïde</translation>
  </message>
  <message>
   <source>Standard deviation of the quasigeoid</source>
   <translation>Écart-type du quasi-géoïde</translation>
  </message>
  <message>
   <source>Standard deviation of the height anomaly</source>
   <translation>Écart-type de l’anomalie d’altitude</translation>
  </message>
  <message>
   <source>Standard deviation from the near zone</source>
   <translation>Écart-type dû à la zone proche</translation>
  </message>
  <message>
   <source>Standard deviation from the far zone</source>
   <translation>Écart-type dû à la zone lointaine</translation>
  </message>
  <message>
   <source>Standard deviation from the reference spheroid</source>
   <translation>Écart-type dû au sphéroïde de référence</translation>
  </message>
  <message>
   <source>Standard deviation from the DEM</source>
   <translation>Écart-type dû au MNT</translation>
  </message>
  <message>
   <source>Standard deviation of the gravity anomaly</source>
   <translation>Écart-type de l’anomalie de pesanteur</translation>
  </message>
  <message>
   <source>Standard deviation of the whole column</source>
   <translation>Écart-type de toute la colonne</translation>
  </message>
  <message>
   <source>{what} declares that it holds {found}, but this parameter takes {wanted}.</source>
   <translation>{what} déclare ce contenu : {found}. Or ce paramètre attend : {wanted}.</translation>
  </message>
  <message>
   <source>'{name}' has the unit '{unit}', and was converted to metres.</source>
   <translation>« {name} » a l’unité « {unit} » ; ses valeurs ont été converties en mètres.</translation>
  </message>
  <message>
   <source>{needed:,.0f} MB are needed in '{folder}', which has {free:,.0f} MB free. Make room, or set ORTHOGEOID_CACHE to another folder.</source>
   <translation>Il faut {needed:,.0f} Mo dans « {folder} », où {free:,.0f} Mo sont libres. Faites de la place, ou indiquez un autre dossier dans ORTHOGEOID_CACHE.</translation>
  </message>
  <message>
   <source>{what} '{given}' is none of {names}.</source>
   <translation>{what} « {given} » ne figure pas parmi {names}.</translation>
  </message>
  <message>
   <source>{finding} It was used as it is, as you asked.</source>
   <translation>{finding} Cette donnée a été utilisée telle quelle, à votre demande.</translation>
  </message>
  <message>
   <source>{variable} is '{given}'. Set it to {least} or more, or unset it.</source>
   <translation>{variable} vaut « {given} ». Donnez-lui une valeur de {least} ou plus, ou supprimez cette variable.</translation>
  </message>
  <message>
   <source>ok</source>
   <translation>ok</translation>
  </message>
  <message>
   <source>under 0.01 mm</source>
   <translation>moins de 0,01 mm</translation>
  </message>
  <message>
   <source>The Dask cluster at {address} failed: {cause}.</source>
   <translation>La grappe Dask à l’adresse {address} a échoué : {cause}.</translation>
  </message>
  <message>
   <source>The Dask cluster at {address} has lost all its workers.</source>
   <translation>La grappe Dask à l’adresse {address} a perdu tous ses nœuds de calcul.</translation>
  </message>
  <message>
   <source>A scheduler needs Dask's package 'distributed' in this Python. Install it, or give none.</source>
   <translation>Un ordonnanceur demande le paquet « distributed » de Dask dans ce Python. Installez-le, ou n’indiquez pas d’ordonnanceur.</translation>
  </message>
  <message>
   <source>No Dask scheduler answers at '{address}' ({cause}). Its address is like tcp://host:8786.</source>
   <translation>Aucun ordonnanceur Dask ne répond à « {address} » ({cause}). Son adresse est de la forme tcp://hôte:8786.</translation>
  </message>
  <message>
   <source>it has other ones</source>
   <translation>les siens en ont une autre</translation>
  </message>
  <message>
   <source>it has none</source>
   <translation>elle n’en a aucun</translation>
  </message>
  <message>
   <source>The Dask cluster at {address} needs workers, each with this very version of orthogeoid installed, and {found}.</source>
   <translation>La grappe Dask à l’adresse {address} a besoin de nœuds de calcul ayant chacun exactement cette version d’orthogeoid, or {found}.</translation>
  </message>
  <message>
   <source>The earlier files are now in '{folder}'.</source>
   <translation>Les fichiers précédents se trouvent maintenant dans « {folder} ».</translation>
  </message>
  <message>
   <source>The result is kept as {names}.</source>
   <translation>Le résultat est conservé sous {names}.</translation>
  </message>
  <message>
   <source>'{path}' is a folder or a device. Give the name of a file.</source>
   <translation>« {path} » est un dossier ou un périphérique. Donnez le nom d’un fichier.</translation>
  </message>
  <message>
   <source>'{path}' is read-only, so it is not replaced. Choose another name.</source>
   <translation>« {path} » est en lecture seule et n’est donc pas remplacé. Choisissez un autre nom.</translation>
  </message>
  <message>
   <source>'{name}' could not be written: the folder '{folder}' is read-only. Choose another.</source>
   <translation>Impossible d’écrire « {name} » : le dossier « {folder} » est en lecture seule. Choisissez-en un autre.</translation>
  </message>
  <message>
   <source>'{path}' is open in QGIS or in another program, so it cannot be replaced. Remove its layer from the project, close it, or choose another name.</source>
   <translation>« {path} » est ouvert dans QGIS ou dans un autre programme et ne peut pas être remplacé. Retirez sa couche du projet, fermez-le, ou choisissez un autre nom.</translation>
  </message>
  <message>
   <source>'{path}' could not be written: {cause}. Check that the folder is writable and has room, and that no other program has the file open.</source>
   <translation>Impossible d’écrire « {path} » : {cause}. Vérifiez que le dossier est accessible en écriture, qu’il y reste de la place, et qu’aucun autre programme n’a ouvert le fichier.</translation>
  </message>
  <message>
   <source>'{name}' is not a GeoTIFF name. Other formats lose band names and units: save the grid as .tif, and convert it afterwards if you need to.</source>
   <translation>« {name} » n’est pas un nom de GeoTIFF. Les autres formats perdent les noms et les unités des bandes : enregistrez la grille en .tif, puis convertissez-la au besoin.</translation>
  </message>
  <message>
   <source>Two outputs are both '{name}'. Give each a name of its own.</source>
   <translation>Deux sorties s’appellent « {name} ». Donnez à chacune son propre nom.</translation>
  </message>
  <message>
   <source>The output '{output}' would overwrite '{name}', which the input '{source}' is read from. Give the output another name.</source>
   <translation>La sortie « {output} » écraserait « {name} », d’où l’entrée « {source} » est lue. Donnez un autre nom à la sortie.</translation>
  </message>
  <message>
   <source>The values would fit if they were in {unit}: convert them to metres.</source>
   <translation>Les valeurs concorderaient si elles étaient en {unit} : convertissez-les en mètres.</translation>
  </message>
  <message>
   <source>The values would fit if they were in feet: give that as their unit, or convert them.</source>
   <translation>Les valeurs concorderaient si elles étaient en pieds : indiquez cette unité, ou convertissez-les.</translation>
  </message>
  <message>
   <source>perhaps in feet</source>
   <translation>peut-être en pieds</translation>
  </message>
  <message>
   <source>The values would fit with the opposite sign: multiply them by -1.</source>
   <translation>Les valeurs concorderaient avec le signe opposé : multipliez-les par -1.</translation>
  </message>
  <message>
   <source>perhaps of the wrong sign</source>
   <translation>peut-être du mauvais signe</translation>
  </message>
  <message>
   <source>decimetres</source>
   <translation>décimètres</translation>
  </message>
  <message>
   <source>centimetres</source>
   <translation>centimètres</translation>
  </message>
  <message>
   <source>millimetres</source>
   <translation>millimètres</translation>
  </message>
  <message>
   <source>kilometres</source>
   <translation>kilomètres</translation>
  </message>
  <message>
   <source>The values would fit if they were ten times as large. Geopotential numbers must be in m2/s2.</source>
   <translation>Les valeurs concorderaient si elles étaient dix fois plus grandes. Les cotes géopotentielles doivent être en m2/s2.</translation>
  </message>
  <message>
   <source>perhaps ten times too small</source>
   <translation>peut-être dix fois trop petit</translation>
  </message>
  <message>
   <source>The positions would fit with x and y swapped: exchange the two coordinates.</source>
   <translation>Les positions concorderaient avec x et y intervertis : échangez les deux coordonnées.</translation>
  </message>
  <message>
   <source>perhaps x and y are swapped</source>
   <translation>x et y sont peut-être intervertis</translation>
  </message>
  <message>
   <source>The positions would fit with east and west exchanged: western longitudes are negative.</source>
   <translation>Les positions concorderaient en échangeant l’est et l’ouest : les longitudes ouest sont négatives.</translation>
  </message>
  <message>
   <source>perhaps the longitude has the wrong sign</source>
   <translation>la longitude a peut-être le mauvais signe</translation>
  </message>
  <message>
   <source>The positions would fit with north and south exchanged: southern latitudes are negative.</source>
   <translation>Les positions concorderaient en échangeant le nord et le sud : les latitudes sud sont négatives.</translation>
  </message>
  <message>
   <source>perhaps the latitude has the wrong sign</source>
   <translation>la latitude a peut-être le mauvais signe</translation>
  </message>
  <message>
   <source>The positions would fit with both signs turned: west and south are negative.</source>
   <translation>Les positions concorderaient en inversant les deux signes : l’ouest et le sud sont négatifs.</translation>
  </message>
  <message>
   <source>perhaps both coordinates have the wrong sign</source>
   <translation>les deux coordonnées ont peut-être le mauvais signe</translation>
  </message>
  <message>
   <source>Such a height is often a code for 'unknown': leave the field empty instead.</source>
   <translation>Une telle altitude est souvent un code pour « inconnue » : laissez plutôt le champ vide.</translation>
  </message>
  <message>
   <source>perhaps a code for an unknown height</source>
   <translation>peut-être un code pour une altitude inconnue</translation>
  </message>
  <message>
   <source>A grid of {columns} x {rows} cells is too large to be held whole. Clip it.</source>
   <translation>Une grille de {columns} x {rows} cellules est trop grande pour tenir en mémoire. Découpez-la.</translation>
  </message>
  <message>
   <source>The grid is so large that its contours were drawn from an overview.</source>
   <translation>La grille est si grande que ses isolignes ont été tracées à partir d’un aperçu.</translation>
  </message>
  <message>
   <source>There are few or no contours: the grid runs from {lowest:.4g} to {highest:.4g} {unit}, and the interval is {interval:g} {unit}.</source>
   <translation>Il y a peu ou pas d’isolignes : la grille va de {lowest:.4g} à {highest:.4g} {unit}, et l’équidistance est de {interval:g} {unit}.</translation>
  </message>
  <message>
   <source>An interval of {interval:g} {unit} gives over {most} contour levels. {chosen:g} {unit} was used.</source>
   <translation>Une équidistance de {interval:g} {unit} donne plus de {most} niveaux d’isolignes. {chosen:g} {unit} a été utilisé.</translation>
  </message>
  <message>
   <source>{owner} has no coordinate reference system (CRS). Assign the CRS that it was made in.</source>
   <translation>{owner} n’a pas de système de coordonnées de référence (SCR). Attribuez-lui son SCR d’origine.</translation>
  </message>
  <message>
   <source>{owner} has a CRS that PROJ cannot read ({cause}). Assign a standard CRS.</source>
   <translation>{owner} a un SCR que PROJ ne sait pas lire ({cause}). Attribuez-lui un SCR standard.</translation>
  </message>
  <message>
   <source>{owner} has the CRS '{crs}', which gives no place on the Earth's surface. Assign a geographic or projected CRS.</source>
   <translation>{owner} a le SCR « {crs} », qui ne désigne aucun lieu à la surface de la Terre. Attribuez-lui un SCR géographique ou projeté.</translation>
  </message>
  <message>
   <source>PROJ knows no transformation from the CRS '{crs}' to WGS 84. Assign a standard CRS.</source>
   <translation>PROJ ne connaît aucune transformation du SCR « {crs} » vers WGS 84. Attribuez un SCR standard.</translation>
  </message>
  <message>
   <source>longitude {west:.3f} to {east:.3f}, latitude {south:.3f} to {north:.3f}</source>
   <translation>longitude {west:.3f} à {east:.3f}, latitude {south:.3f} à {north:.3f}</translation>
  </message>
  <message>
   <source>'{name}' has the shape {shape}. A grid needs rows and columns.</source>
   <translation>« {name} » a la forme {shape}. Une grille doit avoir des lignes et des colonnes.</translation>
  </message>
  <message>
   <source>'{name}' has cells of zero size. Georeference it again.</source>
   <translation>« {name} » a des cellules de taille nulle. Refaites son géoréférencement.</translation>
  </message>
  <message>
   <source>'{name}' spans x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}, which is not on the Earth in its CRS, {crs}. Assign the CRS that it was made in.</source>
   <translation>« {name} » s’étend en x de {west:.10g} à {east:.10g} et en y de {south:.10g} à {north:.10g}, ce qui n’est pas sur la Terre dans son SCR, {crs}. Attribuez-lui son SCR d’origine.</translation>
  </message>
  <message>
   <source>'{name}' reaches beyond the edge of its projection, {crs}. Reproject it to a geographic CRS, or to one made for the area.</source>
   <translation>« {name} » dépasse le bord de sa projection, {crs}. Reprojetez ce raster dans un SCR géographique, ou dans un SCR conçu pour la zone.</translation>
  </message>
  <message>
   <source>The extent ({extent}) has no area.</source>
   <translation>L’emprise ({extent}) a une surface nulle.</translation>
  </message>
  <message>
   <source>A resolution of {width:g} gives {columns} x {rows} cells; the limit is {most:,}. Give the cell size in the unit of the CRS of '{name}' ({unit}), or choose a smaller extent.</source>
   <translation>Une résolution de {width:g} donne {columns} x {rows} cellules ; la limite est de {most:,}. Donnez la taille de cellule dans l’unité du SCR de « {name} » ({unit}), ou réduisez l’emprise.</translation>
  </message>
  <message>
   <source>x {west} to {east}, y {south} to {north}</source>
   <translation>x de {west} à {east}, y de {south} à {north}</translation>
  </message>
  <message>
   <source>The cells are {factor} times as wide as those of '{name}', to keep the run short. Set the resolution to choose another size.</source>
   <translation>Les cellules sont {factor} fois plus larges que celles de « {name} », pour abréger le calcul. Indiquez la résolution pour choisir une autre taille.</translation>
  </message>
  <message>
   <source>The resolution is {resolution:g}, but the extent measures {across:g} by {along:g}. Give the cell size in the unit of the CRS of '{name}' ({unit}).</source>
   <translation>La résolution est de {resolution:g}, mais l’emprise mesure {across:g} sur {along:g}. Donnez la taille de cellule dans l’unité du SCR de « {name} » ({unit}).</translation>
  </message>
  <message>
   <source>{count} bands of {columns} x {rows} cells pass the limit of {most:g} GB. So smooth a result needs no such cells: choose larger ones, or a smaller extent.</source>
   <translation>{count} bandes de {columns} x {rows} cellules dépassent la limite de {most:g} Go. Un résultat aussi lisse n’exige pas de telles cellules : choisissez-en de plus grandes, ou réduisez l’emprise.</translation>
  </message>
  <message>
   <source>The extent ({extent}) is not in degrees.</source>
   <translation>L’emprise ({extent}) n’est pas en degrés.</translation>
  </message>
  <message>
   <source>The extent ({extent}) does not overlap the data of '{name}' ({bounds}).</source>
   <translation>L’emprise ({extent}) ne recouvre pas les données de « {name} » ({bounds}).</translation>
  </message>
  <message>
   <source>The area with its margins (longitude {west:.1f} to {east:.1f}, latitude {south:.1f} to {north:.1f}) must stay within ±{highest:g} degrees of latitude and span at most {widest:g} of longitude. Set a smaller extent.</source>
   <translation>La zone et ses marges (longitude {west:.1f} à {east:.1f}, latitude {south:.1f} à {north:.1f}) doivent rester entre ±{highest:g} degrés de latitude et couvrir au plus {widest:g} degrés de longitude. Réduisez l’emprise.</translation>
  </message>
  <message>
   <source>The integrals would run over {columns} x {rows} cells; the limit is {most:,}. Use larger cells or a smaller extent.</source>
   <translation>Les intégrales porteraient sur {columns} x {rows} cellules ; la limite est de {most:,}. Choisissez des cellules plus grandes ou une emprise plus petite.</translation>
  </message>
  <message>
   <source>The input was resampled from {crs} to cells of {step:g} degrees.</source>
   <translation>L’entrée a été rééchantillonnée de {crs} vers des cellules de {step:g} degré.</translation>
  </message>
  <message>
   <source>'{name}' has {columns} x {rows} cells. The integrals need far more.</source>
   <translation>« {name} » a {columns} x {rows} cellules. Les intégrales en demandent bien plus.</translation>
  </message>
  <message>
   <source>The extent</source>
   <translation>L’emprise</translation>
  </message>
  <message>
   <source>The extent (x {west:.10g} to {east:.10g}, y {south:.10g} to {north:.10g}) is not on the Earth in its CRS, {crs}. Check the CRS, and the order of the numbers.</source>
   <translation>L’emprise (x de {west:.10g} à {east:.10g}, y de {south:.10g} à {north:.10g}) n’est pas sur la Terre dans son SCR, {crs}. Vérifiez le SCR et l’ordre des nombres.</translation>
  </message>
  <message>
   <source>The margin is {margin:g} km. It must be from 0 to {most:g} km.</source>
   <translation>La marge est de {margin:g} km. Elle doit être comprise entre 0 et {most:g} km.</translation>
  </message>
  <message>
   <source>'{name}' has no data: every cell is nodata.</source>
   <translation>« {name} » n’a pas de données : toutes ses cellules sont en nodata.</translation>
  </message>
  <message>
   <source>'{name}' has {count} cells with values such as {marker:g} that are not declared as nodata. They were taken as voids.</source>
   <translation>« {name} » a {count} cellules de valeurs telles que {marker:g}, non déclarées comme nodata. Elles ont été traitées comme des lacunes.</translation>
  </message>
  <message>
   <source>The CRS of '{name}' is in feet, but gives no unit for heights, so they were taken as metres. If they are in feet too, give that as the unit of the DEM.</source>
   <translation>Le SCR de « {name} » est en pieds, mais ne donne pas l’unité des altitudes, qui ont donc été lues en mètres. Si elles sont aussi en pieds, indiquez-le comme unité du MNT.</translation>
  </message>
  <message>
   <source>The DEM '{name}' reaches {highest:g} (row {row}, column {column}), higher than any mountain in metres. If it is in feet, give that as its unit; if that value marks voids, set it as nodata.</source>
   <translation>Le MNT « {name} » atteint {highest:g} (ligne {row}, colonne {column}), plus que toute montagne en mètres. S’il est en pieds, indiquez cette unité ; si cette valeur marque des lacunes, déclarez-la comme nodata.</translation>
  </message>
  <message>
   <source>'{name}' has the value {value:g} (row {row}, column {column}), which is not between {lowest:g} and {highest:g}. If it marks voids, set it as nodata.</source>
   <translation>« {name} » a la valeur {value:g} (ligne {row}, colonne {column}), qui n’est pas entre {lowest:g} et {highest:g}. Si elle marque des lacunes, déclarez-la comme nodata.</translation>
  </message>
  <message>
   <source>The densities in '{name}' ({lowest:g} to {highest:g}) were taken as g/cm3.</source>
   <translation>Les densités de « {name} » ({lowest:g} à {highest:g}) ont été lues en g/cm3.</translation>
  </message>
  <message>
   <source>If 0 marks unmapped ground, set it as nodata.</source>
   <translation>Si 0 marque le terrain non cartographié, déclarez-le comme nodata.</translation>
  </message>
  <message>
   <source>Give whole densities, not contrasts.</source>
   <translation>Donnez des densités totales, et non des contrastes.</translation>
  </message>
  <message>
   <source>The density raster '{name}' runs from {lowest:g} to {highest:g}. Densities must lie between {lightest:g} and {heaviest:g} kg/m3, or all be in g/cm3. {advice}</source>
   <translation>Le raster de densité « {name} » va de {lowest:g} à {highest:g}. Les densités doivent être comprises entre {lightest:g} et {heaviest:g} kg/m3, ou être toutes en g/cm3. {advice}</translation>
  </message>
  <message>
   <source>'{name}' has the unit '{unit}', and was converted to mGal.</source>
   <translation>« {name} » a l’unité « {unit} » ; ses valeurs ont été converties en mGal.</translation>
  </message>
  <message>
   <source>'{name}' ({footprint}) does not overlap the DEM '{dem}' ({dem_footprint}). Check that both have the right CRS.</source>
   <translation>« {name} » ({footprint}) ne recouvre pas le MNT « {dem} » ({dem_footprint}). Vérifiez le SCR de chacun.</translation>
  </message>
  <message>
   <source>the DEM</source>
   <translation>le MNT</translation>
  </message>
  <message>
   <source>no DEM here: the terrain is rough</source>
   <translation>pas de MNT ici : le terrain est approximatif</translation>
  </message>
  <message>
   <source>no height</source>
   <translation>pas d’altitude</translation>
  </message>
  <message>
   <source>the height {value:g} is not plausible in metres</source>
   <translation>l’altitude {value:g} n’est pas plausible en mètres</translation>
  </message>
  <message>
   <source>'{name}' must hold numbers: {cause}.</source>
   <translation>« {name} » doit contenir des nombres : {cause}.</translation>
  </message>
  <message>
   <source>'{name}' has the shape {shape}. Give one value for each point.</source>
   <translation>« {name} » a les dimensions {shape}. Indiquez une valeur par point.</translation>
  </message>
  <message>
   <source>no valid position</source>
   <translation>pas de position valide</translation>
  </message>
  <message>
   <source>outside {role}</source>
   <translation>hors de la zone couverte par {role}</translation>
  </message>
  <message>
   <source>No point has a valid position. Check the geometry and the CRS of the points.</source>
   <translation>Aucun point n’a de position valide. Vérifiez la géométrie et le SCR des points.</translation>
  </message>
  <message>
   <source>The points do not overlap {role} '{name}': all lie outside it. They span x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}; {role} spans {footprint}. {advice}</source>
   <translation>Les points ne recouvrent pas {role} « {name} » : tous sont en dehors. Ils vont de {west:.10g} à {east:.10g} en x et de {south:.10g} à {north:.10g} en y ; l’emprise couverte par {role} est : {footprint}. {advice}</translation>
  </message>
  <message>
   <source>Their latitude and longitude seem to be swapped.</source>
   <translation>Leur latitude et leur longitude semblent permutées.</translation>
  </message>
  <message>
   <source>Check that both have the right CRS.</source>
   <translation>Vérifiez que les deux ont le bon SCR.</translation>
  </message>
  <message>
   <source>no result for {count} point</source>
   <translation>{count} point sans résultat</translation>
  </message>
  <message>
   <source>no result for {count} points</source>
   <translation>{count} points sans résultat</translation>
  </message>
  <message>
   <source>a remark on {count} point with a result</source>
   <translation>une remarque sur {count} point calculé</translation>
  </message>
  <message>
   <source>a remark on {count} points with a result</source>
   <translation>une remarque sur {count} points calculés</translation>
  </message>
  <message>
   <source>Of {total} in all, there is {what}. See the field 'status'.</source>
   <translation>Sur {total} au total, il y a {what}. Voir le champ « status ».</translation>
  </message>
  <message>
   <source>The outline of {name} cannot be read ({cause}). Repair its geometry.</source>
   <translation>Le contour donné pour {name} est illisible ({cause}). Réparez sa géométrie.</translation>
  </message>
  <message>
   <source>The outline of {name} surrounds a pole. Split it in two through the pole.</source>
   <translation>Le contour donné pour {name} entoure un pôle. Coupez-le en deux en passant par le pôle.</translation>
  </message>
  <message>
   <source>The outline of {name} is not on the Earth in its CRS, {crs}. Assign the right CRS.</source>
   <translation>Le contour donné pour {name} n’est pas sur la Terre dans son SCR, {crs}. Attribuez le bon SCR.</translation>
  </message>
  <message>
   <source>The outline of {name} is longer than the limit of {most:,} km. Look for stray vertices.</source>
   <translation>Le contour donné pour {name} dépasse la limite de {most:,} km. Cherchez des sommets égarés.</translation>
  </message>
  <message>
   <source>Assign the CRS that the coordinates were made in.</source>
   <translation>Attribuez le SCR dans lequel les coordonnées ont été établies.</translation>
  </message>
  <message>
   <source>outside the area of its CRS</source>
   <translation>hors du domaine de son SCR</translation>
  </message>
  <message>
   <source>no datum shift: the position may be hundreds of metres off</source>
   <translation>pas de transformation de datum : la position peut être fausse de centaines de mètres</translation>
  </message>
  <message>
   <source>The coordinates look like degrees: assign a geographic CRS.</source>
   <translation>Les coordonnées ressemblent à des degrés : attribuez un SCR géographique.</translation>
  </message>
  <message>
   <source>{count} point lies far outside the area of its CRS, {crs}. {cause}</source>
   <translation>{count} point est loin hors du domaine de son SCR, {crs}. {cause}</translation>
  </message>
  <message>
   <source>{count} points lie far outside the area of their CRS, {crs}. {cause}</source>
   <translation>{count} points sont loin hors du domaine de leur SCR, {crs}. {cause}</translation>
  </message>
  <message>
   <source>PROJ has no datum shift for this place from the CRS '{crs}', on the ellipsoid {ellipsoid}, to WGS 84, so positions may be hundreds of metres off. Assign a CRS that names its datum, such as one with an EPSG code.</source>
   <translation>PROJ n’a pas, pour ce lieu, de transformation de datum du SCR « {crs} », sur l’ellipsoïde {ellipsoid}, vers WGS 84 : les positions peuvent donc être fausses de centaines de mètres. Attribuez un SCR qui nomme son datum, par exemple avec un code EPSG.</translation>
  </message>
  <message>
   <source>'{name}' lies far outside the area of its CRS, {crs}. {cause}</source>
   <translation>« {name} » est loin hors du domaine de son SCR, {crs}. {cause}</translation>
  </message>
  <message>
   <source>Resumed: {done} of {total} tiles were finished by an earlier run.</source>
   <translation>Reprise : {done} tuiles sur {total} étaient terminées par une exécution précédente.</translation>
  </message>
  <message>
   <source>Outside the DEM, and so clipped by the coarse world relief: {value}.</source>
   <translation>Hors du MNT, et donc découpés par le relief mondial grossier : {value}.</translation>
  </message>
  <message>
   <source>Outside the DEM, and so without effect, since the ground there is at sea level: {value}.</source>
   <translation>Hors du MNT, et donc sans effet, car le terrain y est au niveau de la mer : {value}.</translation>
  </message>
  <message>
   <source>body {number}</source>
   <translation>le corps {number}</translation>
  </message>
  <message>
   <source>The layer of {name}</source>
   <translation>La couche qui contient {name}</translation>
  </message>
  <message>
   <source>The outline was not valid, and was repaired with all its parts kept, for {names}.</source>
   <translation>Le contour n’était pas valide et a été réparé, en gardant toutes ses parties, pour {names}.</translation>
  </message>
  <message>
   <source>There is no outline with an area, and so no effect, for {names}.</source>
   <translation>Il n’y a pas de contour de surface non nulle, et donc aucun effet, pour {names}.</translation>
  </message>
  <message>
   <source>There is neither a density nor a contrast for {name}. Give one of the two.</source>
   <translation>Il n’y a ni densité ni contraste pour {name}. Donnez l’un des deux.</translation>
  </message>
  <message>
   <source>There is both a density and a contrast for {name}. Give one of the two.</source>
   <translation>Il y a à la fois une densité et un contraste pour {name}. Ne donnez que l’un des deux.</translation>
  </message>
  <message>
   <source>contrast {contrast:g}</source>
   <translation>contraste {contrast:g}</translation>
  </message>
  <message>
   <source>The contrast of {name} is {contrast:g}, which looks like g/cm3, while others are in kg/m3.</source>
   <translation>Pour {name}, le contraste est de {contrast:g}, ce qui ressemble à des g/cm3, alors que d’autres sont en kg/m3.</translation>
  </message>
  <message>
   <source>The contrast of {name} is {contrast:g} kg/m3, which no rock can have.</source>
   <translation>Pour {name}, le contraste est de {contrast:g} kg/m3, ce qu’aucune roche ne peut avoir.</translation>
  </message>
  <message>
   <source>{end} is given both as a height and as a depth. Keep one.</source>
   <translation>{end} a à la fois une altitude et une profondeur. N’en gardez qu’une.</translation>
  </message>
  <message>
   <source>{end} has a depth of {depth:g} m. Depths count downwards from 0.</source>
   <translation>{end} a une profondeur de {depth:g} m. Les profondeurs se comptent vers le bas à partir de 0.</translation>
  </message>
  <message>
   <source>The top of {name}</source>
   <translation>Pour {name}, le toit</translation>
  </message>
  <message>
   <source>The bottom of {name}</source>
   <translation>Pour {name}, la base</translation>
  </message>
  <message>
   <source>The bottom of {name} (depth {bottom:g} m) is above its top (depth {top:g} m). Swap them.</source>
   <translation>Pour {name}, la base (profondeur {bottom:g} m) est au-dessus du toit (profondeur {top:g} m). Permutez-les.</translation>
  </message>
  <message>
   <source>The bottom of {name} (height {bottom:g} m) is above its top (height {top:g} m). Swap them or, if they are depths, give them as depths.</source>
   <translation>Pour {name}, la base (altitude {bottom:g} m) est au-dessus du toit (altitude {top:g} m). Permutez-les ou, si ce sont des profondeurs, donnez-les comme telles.</translation>
  </message>
  <message>
   <source>The dip of {name} is {dip:g}°. It must be from 0 to under 90; an upright body needs none.</source>
   <translation>Pour {name}, le pendage est de {dip:g}°. Il doit aller de 0 à moins de 90 ; un corps vertical n’en a pas besoin.</translation>
  </message>
  <message>
   <source>There is a dip for {name}, but no dip direction from 0 to 360°.</source>
   <translation>Il y a un pendage pour {name}, mais pas de direction de pendage entre 0 et 360°.</translation>
  </message>
  <message>
   <source>No effect comes from {names}: wholly outside the ground (above the surface, below the geoid, or without thickness). Check for depths given as heights.</source>
   <translation>Aucun effet pour {names} : entièrement hors du terrain (au-dessus de la surface, sous le géoïde, ou sans épaisseur). Vérifiez que des profondeurs n’ont pas été données comme des altitudes.</translation>
  </message>
  <message>
   <source>'{name}' does not rise and fall with {source}. {cause}</source>
   <translation>« {name} » ne varie pas comme {source}. {cause}</translation>
  </message>
  <message>
   <source>'{name}' has about {found:.0f} {unit} where {source} has {expected:.0f} {unit}. {cause}</source>
   <translation>« {name} » donne environ {found:.0f} {unit} là où {source} donne {expected:.0f} {unit}. {cause}</translation>
  </message>
  <message>
   <source>the world relief</source>
   <translation>le relief mondial</translation>
  </message>
  <message>
   <source>Check that it holds heights in metres above sea level, and has the right CRS.</source>
   <translation>Vérifiez qu’il contient des altitudes en mètres au-dessus du niveau de la mer, et que son SCR est le bon.</translation>
  </message>
  <message>
   <source>Much of it is 0: if that marks voids, set it as nodata.</source>
   <translation>Il vaut 0 en grande partie : si cette valeur marque des lacunes, déclarez-la comme nodata.</translation>
  </message>
  <message>
   <source>It stays between 0 and 255, as a hillshade, a slope map or a picture does.</source>
   <translation>Il reste entre 0 et 255, comme un ombrage, une carte des pentes ou une image.</translation>
  </message>
  <message>
   <source>It has the right shape, but is {offset:+.0f} m off. Check its offset, and that it counts from sea level.</source>
   <translation>Il a la bonne forme, mais est décalé de {offset:+.0f} m. Vérifiez son décalage, et qu’il se rapporte au niveau de la mer.</translation>
  </message>
  <message>
   <source>'{name}' has the sea at {level:+.0f} m, which is the geoid's height there, so it seems to have ellipsoidal heights. Convert it to heights above sea level.</source>
   <translation>« {name} » place la mer à {level:+.0f} m, ce qui est la hauteur du géoïde à cet endroit : il semble donc contenir des hauteurs ellipsoïdales. Convertissez-le en altitudes au-dessus du niveau de la mer.</translation>
  </message>
  <message>
   <source>They were taken as voids. If they are right, choose to trust the inputs.</source>
   <translation>Ces cellules ont été prises pour des lacunes. Si elles sont justes, choisissez de faire confiance aux données.</translation>
  </message>
  <message>
   <source>They were used as they are, as you asked.</source>
   <translation>Ces cellules ont été utilisées telles quelles, à votre demande.</translation>
  </message>
  <message>
   <source>The DEM '{name}' drops to {value:g} in {percent:.2g} % of its cells, where the world relief has about {relief:.0f} m. That is a missing tile or an undeclared void: add the data. {outcome}</source>
   <translation>Le MNT « {name} » tombe à {value:g} dans {percent:.2g} % de ses cellules, là où le relief mondial est à environ {relief:.0f} m. C’est une tuile manquante ou une lacune non déclarée : ajoutez les données. {outcome}</translation>
  </message>
  <message>
   <source>The density of {owner} is {density:g}. It must lie between {lightest:g} and {heaviest:g} kg/m3. Give a whole density here, not a contrast.</source>
   <translation>Pour {owner}, la densité est de {density:g}. Elle doit être comprise entre {lightest:g} et {heaviest:g} kg/m3. Donnez ici une densité totale, et non un contraste.</translation>
  </message>
  <message>
   <source>Densities were taken as g/cm3 for {names}.</source>
   <translation>Les densités ont été lues en g/cm3 pour {names}.</translation>
  </message>
  <message>
   <source>{name} ({detail})</source>
   <translation>{name} ({detail})</translation>
  </message>
  <message>
   <source>The reference</source>
   <translation>La référence</translation>
  </message>
  <message>
   <source>its depth</source>
   <translation>sa profondeur</translation>
  </message>
  <message>
   <source>its thickness</source>
   <translation>son épaisseur</translation>
  </message>
  <message>
   <source>'{name}' runs from {lowest:g} to {highest:g}, so it is unclear which way {quantity} counts. Make it positive downwards, and set the rest to 0 or nodata; or give it as heights.</source>
   <translation>« {name} » va de {lowest:g} à {highest:g} : on ne sait donc pas dans quel sens se compte {quantity}. Rendez-la positive vers le bas et mettez le reste à 0 ou en nodata ; ou bien donnez des altitudes.</translation>
  </message>
  <message>
   <source>'{name}' has no positive values, so {quantity} was taken as negative downwards.</source>
   <translation>« {name} » n’a pas de valeurs positives : {quantity} a donc été comptée négativement vers le bas.</translation>
  </message>
  <message>
   <source>The level '{name}' has no data.</source>
   <translation>Le niveau « {name} » n’a pas de données.</translation>
  </message>
  <message>
   <source>Some density levels are given as heights and others as depths. Use one of the two.</source>
   <translation>Certains niveaux de densité sont donnés en altitudes et d’autres en profondeurs. Choisissez l’un des deux.</translation>
  </message>
  <message>
   <source>The bottom of '{name}' ({bottom:g} m) is not below its top ({top:g} m).</source>
   <translation>La base de « {name} » ({bottom:g} m) n’est pas sous son toit ({top:g} m).</translation>
  </message>
  <message>
   <source>'{name}' has a depth of {depth:g} m. Depths count downwards from 0.</source>
   <translation>« {name} » a une profondeur de {depth:g} m. Les profondeurs se comptent vers le bas à partir de 0.</translation>
  </message>
  <message>
   <source>No effect comes from {names}: wholly outside the ground, or without thickness. Check for depths given as heights.</source>
   <translation>Aucun effet pour {names} : entièrement hors du terrain, ou sans épaisseur. Vérifiez que des profondeurs n’ont pas été données comme des altitudes.</translation>
  </message>
  <message>
   <source>Give either rock units or a density raster, not both.</source>
   <translation>Donnez soit des unités lithologiques, soit un raster de densité, mais pas les deux.</translation>
  </message>
  <message>
   <source>Reading the rock units…</source>
   <translation>Lecture des unités lithologiques…</translation>
  </message>
  <message>
   <source>Averaging the densities over the cells…</source>
   <translation>Calcul de la densité moyenne de chaque cellule…</translation>
  </message>
  <message>
   <source>The extent (y {south:g} to {north:g}) is not in degrees. Give it with its CRS.</source>
   <translation>L’emprise (y de {south:g} à {north:g}) n’est pas en degrés. Donnez-la avec son SCR.</translation>
  </message>
  <message>
   <source>'{name}' lies outside the extent of the density model.</source>
   <translation>« {name} » se trouve hors de l'emprise du modèle de densité.</translation>
  </message>
  <message>
   <source>The cells of the density model are larger than those of {names}, so detail is lost. Choose a finer resolution, or a smaller extent, to keep it.</source>
   <translation>Les cellules du modèle de densité sont plus grandes que celles de {names} : des détails sont perdus. Pour les garder, choisissez une résolution plus fine ou une emprise plus petite.</translation>
  </message>
  <message>
   <source>{name}, band {band}</source>
   <translation>{name}, bande {band}</translation>
  </message>
  <message>
   <source>'{name}' has bands for strata or levels, but has lost the metadata that describe them. Build the density model again.</source>
   <translation>« {name} » a des bandes de strates ou de niveaux, mais a perdu les métadonnées qui les décrivent. Construisez de nouveau le modèle de densité.</translation>
  </message>
  <message>
   <source>The DEM '{name}' lies on an ice sheet, which counts as rock. At {height:.0f} m, ice down to sea level would change a height by {size}, and no sigma includes that. Add the ice to the density model, as a stratum of {density:.0f} kg/m3.</source>
   <translation>Le MNT « {name} » se trouve sur une calotte glaciaire, comptée comme de la roche. À {height:.0f} m, de la glace jusqu'au niveau de la mer changerait une altitude de {size}, et aucun écart-type n'en tient compte. Ajoutez la glace au modèle de densité, comme une strate de {density:.0f} kg/m3.</translation>
  </message>
  <message>
   <source>The sigmas of the inputs, and the correlation length, must be numbers of 0 or more.</source>
   <translation>Les écarts-types des données et la longueur de corrélation doivent être des nombres positifs ou nuls.</translation>
  </message>
  <message>
   <source>The sigma of the density is {sigma:g}. Give it in kg/m3, not in g/cm3.</source>
   <translation>L’écart-type de la densité est de {sigma:g}. Indiquez-le en kg/m3, et non en g/cm3.</translation>
  </message>
  <message>
   <source>'{name}' has negative values, so it does not hold sigmas.</source>
   <translation>« {name} » a des valeurs négatives : ce ne sont donc pas des écarts-types.</translation>
  </message>
  <message>
   <source>In '{table}', '{text}' is to be read as '{rock}', which is no known rock. Give its density.</source>
   <translation>Dans « {table} », « {text} » doit être lu comme « {rock} », qui n’est pas une roche connue. Indiquez sa densité.</translation>
  </message>
  <message>
   <source>left empty in '{table}'</source>
   <translation>laissé vide dans « {table} »</translation>
  </message>
  <message>
   <source>'{name}' lists no rocks.</source>
   <translation>« {name} » ne contient aucune roche.</translation>
  </message>
  <message>
   <source>In '{table}', '{key}' stands for both '{first}' and '{second}'. Keep one.</source>
   <translation>Dans « {table} », « {key} » désigne à la fois « {first} » et « {second} ». N’en gardez qu’une.</translation>
  </message>
  <message>
   <source>In '{table}', a row has no rock name.</source>
   <translation>Dans « {table} », une ligne n’a pas de nom de roche.</translation>
  </message>
  <message>
   <source>In '{table}', '{name}' has no density.</source>
   <translation>Dans « {table} », « {name} » n’a pas de densité.</translation>
  </message>
  <message>
   <source>In '{table}', the density of '{name}' is outside its range, or its sigma is negative.</source>
   <translation>Dans « {table} », la densité de « {name} » est hors de sa plage, ou son écart-type est négatif.</translation>
  </message>
  <message>
   <source>'{name}' has no row that names its columns. It needs 'rock', and 'density' or 'min' and 'max'.</source>
   <translation>« {name} » n’a pas de ligne qui nomme ses colonnes. Il faut « rock », et « density » ou « min » et « max ».</translation>
  </message>
  <message>
   <source>The row '{row}' of '{name}' has more cells than the header. Quote cells that hold the delimiter.</source>
   <translation>La ligne « {row} » de « {name} » a plus de cellules que l’en-tête. Mettez entre guillemets celles qui contiennent le séparateur.</translation>
  </message>
  <message>
   <source>The column '{heading}' of '{name}'</source>
   <translation>La colonne « {heading} » de « {name} »</translation>
  </message>
  <message>
   <source>'{name}' has no row that names its columns. It needs 'word' and 'role'.</source>
   <translation>« {name} » n’a pas de ligne qui nomme ses colonnes. Il lui faut « word » et « role ».</translation>
  </message>
  <message>
   <source>In '{table}', '{word}' has the role '{role}'. It must be one of: {roles}.</source>
   <translation>Dans « {table} », « {word} » a le rôle « {role} ». Il doit être l’un de ceux-ci : {roles}.</translation>
  </message>
  <message>
   <source>In '{table}', '{word}' has the value {value:g}. An amount needs a factor above 0, and a modifier a shift of 1 to {largest:g} kg/m3, up or down.</source>
   <translation>Dans « {table} », « {word} » a la valeur {value:g}. Une quantité demande un facteur supérieur à 0, et un modificateur un écart de 1 à {largest:g} kg/m3, en plus ou en moins.</translation>
  </message>
  <message>
   <source>a long description, of which only the beginning was read</source>
   <translation>une longue description, dont seul le début a été lu</translation>
  </message>
  <message>
   <source>only a broad class of rocks</source>
   <translation>seulement une grande classe de roches</translation>
  </message>
  <message>
   <source>no rock is named, only its kind, age or origin</source>
   <translation>aucune roche n’est nommée, seulement son type, son âge ou son origine</translation>
  </message>
  <message>
   <source>a word was taken as a misspelling of '{word}'</source>
   <translation>un mot a été pris pour « {word} » mal orthographié</translation>
  </message>
  <message>
   <source>'{word}' has several meanings</source>
   <translation>« {word} » a plusieurs sens</translation>
  </message>
  <message>
   <source>'{word}' may be only a part of a name</source>
   <translation>« {word} » n’est peut-être qu’une partie d’un nom propre</translation>
  </message>
  <message>
   <source>not understood: {words}</source>
   <translation>non compris : {words}</translation>
  </message>
  <message>
   <source>These rock names could not be read, and count as 2670 kg/m3: {value}.</source>
   <translation>Ces noms de roches n’ont pas pu être lus, et comptent pour 2670 kg/m3 : {value}.</translation>
  </message>
  <message>
   <source>These say that the rock is not known, and count as 2670 kg/m3: {value}.</source>
   <translation>Ces libellés indiquent que la roche est inconnue, et comptent pour 2670 kg/m3 : {value}.</translation>
  </message>
  <message>
   <source>These are water or ice, not rock: {value}. Their density holds from the surface down to the geoid. Where they are not that deep, give them the density of the rock beneath, and add them as 3D bodies.</source>
   <translation>Ces libellés désignent de l’eau ou de la glace, et non une roche : {value}. Leur densité vaut de la surface jusqu’au géoïde. Là où elles sont moins profondes, donnez-leur la densité de la roche sous-jacente, et ajoutez-les comme corps 3D.</translation>
  </message>
  <message>
   <source>These readings are doubtful. Check them in the table of wordings: {value}.</source>
   <translation>Ces lectures sont douteuses. Vérifiez-les dans la table des libellés : {value}.</translation>
  </message>
  <message>
   <source>These rock names were matched by a part of their text: {value}.</source>
   <translation>Ces noms de roches ont été reconnus d’après une partie de leur texte : {value}.</translation>
  </message>
  <message>
   <source>These have neither a density nor a rock, and count as 2670 kg/m3: {value}.</source>
   <translation>Ces unités n’ont ni densité ni roche, et comptent pour 2670 kg/m3 : {value}.</translation>
  </message>
  <message>
   <source>These outlines were not valid, and were repaired with all their parts kept: {value}.</source>
   <translation>Ces contours n’étaient pas valides et ont été réparés, en gardant toutes leurs parties : {value}.</translation>
  </message>
  <message>
   <source>unit {number}</source>
   <translation>l’unité {number}</translation>
  </message>
  <message>
   <source>The sigma of {name} is {sigma:g}. It must lie between 0 and {largest:g} kg/m3.</source>
   <translation>Pour {name}, l’écart-type est de {sigma:g}. Il doit être compris entre 0 et {largest:g} kg/m3.</translation>
  </message>
  <message>
   <source>the sigma of {name}</source>
   <translation>l’écart-type donné pour {name}</translation>
  </message>
  <message>
   <source>These have no outline with an area, and were left out: {names}.</source>
   <translation>Ces unités n’ont pas de contour de surface non nulle, et ont été écartées : {names}.</translation>
  </message>
  <message>
   <source>These edited rows of the table apply to no polygon: {names}.</source>
   <translation>Ces lignes modifiées de la table ne s’appliquent à aucun polygone : {names}.</translation>
  </message>
  <message>
   <source>'{text}' as {rock}</source>
   <translation>« {text} » comme {rock}</translation>
  </message>
  <message>
   <source>No polygon has a density, or a rock of the table.</source>
   <translation>Aucun polygone n’a de densité, ni de roche de la table.</translation>
  </message>
  <message>
   <source>No polygon has a density, or a rock of the table. These rock names are not in the table: {names}.</source>
   <translation>Aucun polygone n’a de densité, ni de roche de la table. Ces noms de roches ne sont pas dans la table : {names}.</translation>
  </message>
  <message>
   <source>{cause}</source>
   <translation>{cause}</translation>
  </message>
  <message>
   <source>Polygons overlap by {area}. The later one wins, as it is drawn on top. Hidden are parts of {names}.</source>
   <translation>Des polygones se chevauchent sur {area}. Le dernier l’emporte, car il est dessiné par-dessus. Sont en partie masqués : {names}.</translation>
  </message>
  <message>
   <source>The extent (longitude {west:g} to {east:g}, latitude {south:g} to {north:g}) holds no polygon with a density.</source>
   <translation>L’emprise (longitude {west:g} à {east:g}, latitude {south:g} à {north:g}) ne contient aucun polygone ayant une densité.</translation>
  </message>
  <message>
   <source>Gaps without a polygon take up {area}, {share:.2g} % of the grid. They count as 2670 kg/m3.</source>
   <translation>Les vides sans polygone occupent {area}, soit {share:.2g} % de la grille. Ils comptent pour 2670 kg/m3.</translation>
  </message>
  <message>
   <source>The DEM '{name}' reaches {lowest:.0f} m. In terr_corr, {percent:.0f} % of its ground below sea level was taken as under the sea, and the rest as dry.</source>
   <translation>Le MNT « {name} » descend à {lowest:.0f} m. Dans terr_corr, {percent:.0f} % de son terrain sous le niveau de la mer a été considéré comme immergé, et le reste comme à sec.</translation>
  </message>
  <message>
   <source>{count} point</source>
   <translation>{count} point</translation>
  </message>
  <message>
   <source>{count} points</source>
   <translation>{count} points</translation>
  </message>
  <message>
   <source>{count} cell</source>
   <translation>{count} cellule</translation>
  </message>
  <message>
   <source>{count} cells</source>
   <translation>{count} cellules</translation>
  </message>
  <message>
   <source>Results are less exact for {places} near the DEM's edge (within {times:g} times the height). Beyond the edge, heights come {source}. A larger DEM, or a regional one, mends that.</source>
   <translation>Les résultats sont moins exacts pour {places} près du bord du MNT (à moins de {times:g} fois l’altitude). Au-delà du bord, les altitudes proviennent {source}. Un MNT plus étendu, ou un MNT régional, y remédie.</translation>
  </message>
  <message>
   <source>{count} void cell</source>
   <translation>{count} cellule sans donnée</translation>
  </message>
  <message>
   <source>{count} void cells</source>
   <translation>{count} cellules sans donnée</translation>
  </message>
  <message>
   <source>some {number}</source>
   <translation>environ {number}</translation>
  </message>
  <message>
   <source>The DEM '{name}' has {voids}, where heights come {source}. That is right for the sea. Fill voids on land, because they distort the results around them.</source>
   <translation>Le MNT « {name} » a {voids}, où les altitudes proviennent {source}. Cela convient en mer. Comblez les lacunes à terre, car elles faussent les résultats alentour.</translation>
  </message>
  <message>
   <source>from sea level</source>
   <translation>du niveau de la mer</translation>
  </message>
  <message>
   <source>from the 5' world relief</source>
   <translation>du relief mondial à 5′</translation>
  </message>
  <message>
   <source>from the regional DEM, or else {coarsest}</source>
   <translation>du MNT régional, ou à défaut {coarsest}</translation>
  </message>
  <message>
   <source>Start here</source>
   <translation>Pour commencer</translation>
  </message>
  <message>
   <source>Data</source>
   <translation>Données</translation>
  </message>
  <message>
   <source>Heights</source>
   <translation>Altitudes</translation>
  </message>
  <message>
   <source>Density and topography</source>
   <translation>Densité et topographie</translation>
  </message>
  <message>
   <source>Global geopotential models</source>
   <translation>Modèles globaux de géopotentiel</translation>
  </message>
  <message>
   <source>Geoid and gravity</source>
   <translation>Géoïde et pesanteur</translation>
  </message>
  <message>
   <source>Geoid, step by step</source>
   <translation>Géoïde, pas à pas</translation>
  </message>
  <message>
   <source>An input that cannot be right is refused. Tick this to use it as it is: the refusal becomes a warning.</source>
   <translation>Une donnée qui ne peut pas être juste est refusée. Cochez cette case pour l’utiliser telle quelle : le refus devient un avertissement.</translation>
  </message>
  <message>
   <source>Trust the inputs</source>
   <translation>Faire confiance aux données</translation>
  </message>
  <message>
   <source>The run was interrupted. No file was changed.</source>
   <translation>Le traitement a été interrompu. Aucun fichier n’a été modifié.</translation>
  </message>
  <message>
   <source>There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.</source>
   <translation>La mémoire est insuffisante. Découpez le MNT, ou choisissez une emprise plus petite ou une grille moins fine.</translation>
  </message>
  <message>
   <source>'{}' has no parameter {}.</source>
   <translation>« {} » n’a pas de paramètre {}.</translation>
  </message>
  <message>
   <source>Did you mean {}?</source>
   <translation>Vouliez-vous dire {} ?</translation>
  </message>
  <message>
   <source>'{}' no longer takes {}. Give them to 'Build a density model' (orthogeoid:builddensitymodel), and then give its OUTPUT as DENSITY and its OUTPUT_BODIES as BODIES.</source>
   <translation>« {} » ne prend plus {}. Donnez-les à « Construire un modèle de densité » (orthogeoid:builddensitymodel), puis donnez sa sortie OUTPUT comme DENSITY et sa sortie OUTPUT_BODIES comme BODIES.</translation>
  </message>
  <message>
   <source>Download a DEM</source>
   <translation>Télécharger un MNT</translation>
  </message>
  <message>
   <source>Copernicus,GLO-30,GLO-90,elevation,terrain,fetch,internet</source>
   <translation>Copernicus,GLO-30,GLO-90,altitude,relief,télécharger,internet</translation>
  </message>
  <message>
   <source>Downloads the Copernicus DEM around your area, as one GeoTIFF. No account is needed.
Take the &lt;b&gt;extent&lt;/b&gt; from your layer of points. The margin that the corrections need is added.
The heights are in metres above the EGM2008 geoid. They include trees and buildings, and the sea is 0.
Tiles are kept, so a second run needs no connection. The notice that the licence asks for goes into the file, into all results made from it, and onto their maps.</source>
   <translation>Télécharge le MNT Copernicus autour de votre zone, en un seul GeoTIFF. Aucun compte n’est nécessaire.
Prenez l’&lt;b&gt;emprise&lt;/b&gt; de votre couche de points. La marge dont les corrections ont besoin y est ajoutée.
Les altitudes sont en mètres au-dessus du géoïde EGM2008. Elles comprennent les arbres et les bâtiments, et la mer vaut 0.
Les dalles sont conservées ; un second calcul se passe donc de connexion. La mention qu’exige la licence est portée dans le fichier, dans tous les résultats qui en sont tirés, et sur leurs cartes.</translation>
  </message>
  <message>
   <source>In any CRS. To cross the antimeridian, let the longitudes run beyond 180.</source>
   <translation>Dans n’importe quel SCR. Pour franchir l’antiméridien, prolongez les longitudes au-delà de 180.</translation>
  </message>
  <message>
   <source>Source</source>
   <translation>Source</translation>
  </message>
  <message>
   <source>A tile of one degree has about 5 MB at 90 m, and 40 MB at 30 m.</source>
   <translation>Une dalle d’un degré pèse environ 5 Mo à 90 m, et 40 Mo à 30 m.</translation>
  </message>
  <message>
   <source>Copernicus GLO-90 (90 m)</source>
   <translation>Copernicus GLO-90 (90 m)</translation>
  </message>
  <message>
   <source>Copernicus GLO-30 (30 m)</source>
   <translation>Copernicus GLO-30 (30 m)</translation>
  </message>
  <message>
   <source>Margin (km)</source>
   <translation>Marge (km)</translation>
  </message>
  <message>
   <source>30 km serves height corrections. Take 170 km for terrain corrections of gravity, and for a geoid.</source>
   <translation>30 km suffisent aux corrections d’altitude. Prenez 170 km pour les corrections de terrain de la pesanteur, et pour un géoïde.</translation>
  </message>
  <message>
   <source>DEM</source>
   <translation>MNT</translation>
  </message>
  <message>
   <source>A GeoTIFF in WGS 84 degrees, with the band 'height'.</source>
   <translation>Un GeoTIFF en degrés WGS 84, avec la bande « height ».</translation>
  </message>
  <message>
   <source>Download a national geoid</source>
   <translation>Télécharger un géoïde national</translation>
  </message>
  <message>
   <source>quasigeoid,PROJ,vertical datum,GEOID18,RAF20,EGM2008,fetch,internet</source>
   <translation>quasi-géoïde,PROJ,référence verticale,GEOID18,RAF20,EGM2008,télécharger,internet</translation>
  </message>
  <message>
   <source>Downloads an official geoid or quasigeoid from PROJ's collection. No account is needed.
Give the &lt;b&gt;extent&lt;/b&gt; of your points. The log lists the models that cover it, with the heights that each gives, and whether it is a geoid or a quasigeoid. The country's newest is downloaded, or EGM2008 if it has none. For another, copy its &lt;b&gt;name&lt;/b&gt; from the log and run again.
Check that the model gives the heights that you have, and takes GNSS heights in your frame: the frames of one country can differ by a metre.</source>
   <translation>Télécharge un géoïde ou un quasi-géoïde officiel de la collection de PROJ. Aucun compte n’est nécessaire.
Donnez l’&lt;b&gt;emprise&lt;/b&gt; de vos points. Le journal énumère les modèles qui la couvrent, avec les altitudes que chacun donne, et indique s’il s’agit d’un géoïde ou d’un quasi-géoïde. Le plus récent du pays est téléchargé, ou à défaut EGM2008. Pour un autre, copiez son &lt;b&gt;nom&lt;/b&gt; depuis le journal et relancez.
Vérifiez que le modèle donne les altitudes que vous avez, et prend des hauteurs GNSS dans votre référentiel : ceux d’un même pays peuvent différer d’un mètre.</translation>
  </message>
  <message>
   <source>In any CRS. It is not needed with a name.</source>
   <translation>Dans n’importe quel SCR. Elle est inutile avec un nom.</translation>
  </message>
  <message>
   <source>Name of the model</source>
   <translation>Nom du modèle</translation>
  </message>
  <message>
   <source>Such as fr_ign_RAF20.tif, or just RAF20. By default, the first of those that cover the area.</source>
   <translation>Par exemple fr_ign_RAF20.tif, ou simplement RAF20. Par défaut, le premier de ceux qui couvrent la zone.</translation>
  </message>
  <message>
   <source>Only list the models for the area</source>
   <translation>Seulement énumérer les modèles de la zone</translation>
  </message>
  <message>
   <source>No grid is downloaded.</source>
   <translation>Aucune grille n’est téléchargée.</translation>
  </message>
  <message>
   <source>The agency's whole grid, with its kind, its height system and its credit in the metadata.</source>
   <translation>La grille entière de l’organisme, avec son type, son système d’altitudes et sa mention de source dans les métadonnées.</translation>
  </message>
  <message>
   <source>Geoid</source>
   <translation>Géoïde</translation>
  </message>
  <message>
   <source>Names of the models for the area</source>
   <translation>Noms des modèles de la zone</translation>
  </message>
  <message>
   <source>Give the area of work, or the name of a model to download.</source>
   <translation>Donnez la zone de travail, ou le nom d’un modèle à télécharger.</translation>
  </message>
  <message>
   <source>No geoid of the catalogue covers the area.</source>
   <translation>Aucun géoïde du catalogue ne couvre la zone.</translation>
  </message>
  <message>
   <source>The models for the area, the likeliest first:</source>
   <translation>Les modèles de la zone, le plus probable en premier :</translation>
  </message>
  <message>
   <source>Download a global geopotential model</source>
   <translation>Télécharger un modèle global de géopotentiel</translation>
  </message>
  <message>
   <source>ICGEM,gfc,GOCO06s,XGM2019e,EIGEN-6C4,fetch,internet</source>
   <translation>ICGEM,gfc,GOCO06s,XGM2019e,EIGEN-6C4,télécharger,internet</translation>
  </message>
  <message>
   <source>Downloads a .gfc file from the ICGEM service. Most jobs need none, since EGM2008 is built in.
&lt;b&gt;GOCO06s&lt;/b&gt; (degree 300) is from satellites alone: the reference for a geoid from your own gravity.
&lt;b&gt;XGM2019e_2159&lt;/b&gt; and &lt;b&gt;EIGEN-6C4&lt;/b&gt; (degree 2190) are as detailed as EGM2008, and newer.
These three are checked against their checksums. Any other static model of the service's list can be named too.</source>
   <translation>Télécharge un fichier .gfc du service ICGEM. La plupart des travaux s’en passent, puisque EGM2008 est intégré.
&lt;b&gt;GOCO06s&lt;/b&gt; (degré 300) provient des seuls satellites : c’est la référence pour un géoïde tiré de vos propres mesures de pesanteur.
&lt;b&gt;XGM2019e_2159&lt;/b&gt; et &lt;b&gt;EIGEN-6C4&lt;/b&gt; (degré 2190) sont aussi détaillés qu’EGM2008, et plus récents.
Ces trois modèles sont vérifiés par leur somme de contrôle. Tout autre modèle statique de la liste du service peut aussi être nommé.</translation>
  </message>
  <message>
   <source>{}, or another name as the service spells it.</source>
   <translation>{}, ou un autre nom tel que le service l’écrit.</translation>
  </message>
  <message>
   <source>Global geopotential model</source>
   <translation>Modèle global de géopotentiel</translation>
  </message>
  <message>
   <source>Geopotential models (*.gfc)</source>
   <translation>Modèles de géopotentiel (*.gfc)</translation>
  </message>
  <message>
   <source>The file as the service publishes it.</source>
   <translation>Le fichier tel que le service le publie.</translation>
  </message>
  <message>
   <source>Import a table of points</source>
   <translation>Importer une table de points</translation>
  </message>
  <message>
   <source>CSV,TSV,text,Excel,xlsx,spreadsheet,benchmarks,stations,degrees minutes seconds</source>
   <translation>CSV,TSV,texte,Excel,xlsx,tableur,repères,stations,degrés minutes secondes</translation>
  </message>
  <message>
   <source>Makes a point layer of benchmarks or stations in a text file or a spreadsheet, as it is: with or without a header, with title rows, semicolons, decimal commas, or degrees, minutes and seconds.
It finds the columns of the position by their names or values, and asks if that is not safe. No row is dropped for lack of a position. The log shows which column became what.
Columns &lt;b&gt;h&lt;/b&gt; and &lt;b&gt;H&lt;/b&gt; side by side become &lt;b&gt;h_ell&lt;/b&gt; and &lt;b&gt;H_ortho&lt;/b&gt;.</source>
   <translation>Crée une couche de points à partir des repères ou des stations d’un fichier texte ou d’un classeur, tel quel : avec ou sans en-tête, avec des lignes de titre, des points-virgules, des virgules décimales, ou des degrés, minutes et secondes.
Les colonnes de la position sont reconnues à leur nom ou à leurs valeurs ; si ce n’est pas sûr, elles vous sont demandées. Aucune ligne n’est écartée faute de position. Le journal montre ce que chaque colonne est devenue.
Des colonnes &lt;b&gt;h&lt;/b&gt; et &lt;b&gt;H&lt;/b&gt; côte à côte deviennent &lt;b&gt;h_ell&lt;/b&gt; et &lt;b&gt;H_ortho&lt;/b&gt;.</translation>
  </message>
  <message>
   <source>A name, or a number from 1. '4 5 6' joins degrees, minutes and seconds. By default it is found.</source>
   <translation>Un nom, ou un numéro à partir de 1. « 4 5 6 » réunit degrés, minutes et secondes. Par défaut, la colonne est détectée.</translation>
  </message>
  <message>
   <source>Table</source>
   <translation>Table</translation>
  </message>
  <message>
   <source>CSV, TSV, text with blanks, xlsx or ods.</source>
   <translation>CSV, TSV, texte séparé par des espaces, xlsx ou ods.</translation>
  </message>
  <message>
   <source>All files (*)</source>
   <translation>Tous les fichiers (*)</translation>
  </message>
  <message>
   <source>Column of the longitude or easting</source>
   <translation>Colonne de la longitude ou de la coordonnée est</translation>
  </message>
  <message>
   <source>Column of the latitude or northing</source>
   <translation>Colonne de la latitude ou de la coordonnée nord</translation>
  </message>
  <message>
   <source>CRS</source>
   <translation>SCR</translation>
  </message>
  <message>
   <source>By default, degrees of WGS 84. Geocentric X, Y and Z become degrees and an ellipsoidal height.</source>
   <translation>Par défaut, des degrés WGS 84. Des X, Y et Z géocentriques deviennent des degrés et une hauteur ellipsoïdale.</translation>
  </message>
  <message>
   <source>Sheet</source>
   <translation>Feuille</translation>
  </message>
  <message>
   <source>Needed if several have rows.</source>
   <translation>Nécessaire si plusieurs feuilles contiennent des lignes.</translation>
  </message>
  <message>
   <source>Encoding</source>
   <translation>Encodage</translation>
  </message>
  <message>
   <source>Imported points</source>
   <translation>Points importés</translation>
  </message>
  <message>
   <source>With every column of the table.</source>
   <translation>Avec toutes les colonnes de la table.</translation>
  </message>
  <message>
   <source>Polygons in any CRS. Leave it empty to describe only bodies, strata or levels.</source>
   <translation>Des polygones dans n’importe quel SCR. Laissez vide pour ne décrire que des corps, des strates ou des niveaux.</translation>
  </message>
  <message>
   <source>Rock units</source>
   <translation>Unités lithologiques</translation>
  </message>
  <message>
   <source>Further fields with rock names</source>
   <translation>Autres champs de noms de roches</translation>
  </message>
  <message>
   <source>Tried in turn where the rock name is empty, cannot be read, or is doubtful.</source>
   <translation>Essayés tour à tour là où le nom de la roche est vide, illisible ou douteux.</translation>
  </message>
  <message>
   <source>Standard deviation of the density (kg/m³)</source>
   <translation>Écart-type de la densité (kg/m³)</translation>
  </message>
  <message>
   <source>By default it follows from the rock's range in the table.</source>
   <translation>Par défaut, il découle de la plage de valeurs de la roche dans la table.</translation>
  </message>
  <message>
   <source>An edited table of wordings, or a table with the columns rock, density, and optionally min, max, sigma and synonyms. It wins over the built-in rocks.</source>
   <translation>Une table des libellés modifiée, ou une table avec les colonnes rock, density et, en option, min, max, sigma et synonyms. Elle l’emporte sur les roches intégrées.</translation>
  </message>
  <message>
   <source>Use the built-in rocks for names that your table lacks</source>
   <translation>Utiliser les roches intégrées pour les noms absents de votre table</translation>
  </message>
  <message>
   <source>Otherwise your table replaces them. A table of wordings never does.</source>
   <translation>Sinon, votre table les remplace. Une table des libellés ne les remplace jamais.</translation>
  </message>
  <message>
   <source>Your own modifiers and amounts</source>
   <translation>Vos propres modificateurs et quantités</translation>
  </message>
  <message>
   <source>A table like the plugin's resources/rock_words.csv. It wins over the built-in words.</source>
   <translation>Une table semblable au fichier resources/rock_words.csv de l’extension. Elle l’emporte sur les mots intégrés.</translation>
  </message>
  <message>
   <source>Text tables (*.csv *.tsv *.txt)</source>
   <translation>Tables en texte (*.csv *.tsv *.txt)</translation>
  </message>
  <message>
   <source>Encoding of your rock table</source>
   <translation>Encodage de votre table des roches</translation>
  </message>
  <message>
   <source>Outlines of buried bodies. Choose their fields under Advanced, unless they have the standard names.</source>
   <translation>Contours de corps enfouis. Choisissez leurs champs dans les Paramètres avancés, sauf s’ils portent les noms standard.</translation>
  </message>
  <message>
   <source>3D bodies</source>
   <translation>Corps 3D</translation>
  </message>
  <message>
   <source>Bodies: density (kg/m³)</source>
   <translation>Corps : densité (kg/m³)</translation>
  </message>
  <message>
   <source>The body's whole density. Where such bodies overlap, the later one wins.</source>
   <translation>La densité totale du corps. Là où de tels corps se chevauchent, le dernier l’emporte.</translation>
  </message>
  <message>
   <source>Bodies: or density contrast (kg/m³)</source>
   <translation>Corps : ou contraste de densité (kg/m³)</translation>
  </message>
  <message>
   <source>Against the lateral model. Overlapping contrasts add up.</source>
   <translation>Par rapport au modèle latéral. Les contrastes qui se chevauchent s’additionnent.</translation>
  </message>
  <message>
   <source>Bodies: height of the top (m)</source>
   <translation>Corps : altitude du toit (m)</translation>
  </message>
  <message>
   <source>Above the geoid. Without a top, a body reaches the surface.</source>
   <translation>Au-dessus du géoïde. Sans toit, un corps atteint la surface.</translation>
  </message>
  <message>
   <source>Bodies: height of the bottom (m)</source>
   <translation>Corps : altitude de la base (m)</translation>
  </message>
  <message>
   <source>Above the geoid. Without a bottom, a body reaches the geoid.</source>
   <translation>Au-dessus du géoïde. Sans base, un corps atteint le géoïde.</translation>
  </message>
  <message>
   <source>Bodies: or depth of the top (m)</source>
   <translation>Corps : ou profondeur du toit (m)</translation>
  </message>
  <message>
   <source>Below the surface, whose shape the top then follows.</source>
   <translation>Sous la surface, dont le toit suit alors la forme.</translation>
  </message>
  <message>
   <source>Bodies: or depth of the bottom (m)</source>
   <translation>Corps : ou profondeur de la base (m)</translation>
  </message>
  <message>
   <source>Below the surface, whose shape the bottom then follows.</source>
   <translation>Sous la surface, dont la base suit alors la forme.</translation>
  </message>
  <message>
   <source>Bodies: dip (°)</source>
   <translation>Corps : pendage (°)</translation>
  </message>
  <message>
   <source>Tilts the top and the bottom about the outline's centroid. The sides stay upright.</source>
   <translation>Incline le toit et la base autour du centroïde du contour. Les flancs restent verticaux.</translation>
  </message>
  <message>
   <source>Bodies: dip direction (°)</source>
   <translation>Corps : azimut du pendage (°)</translation>
  </message>
  <message>
   <source>The direction in which the body falls, clockwise from true north.</source>
   <translation>La direction vers laquelle le corps plonge, dans le sens horaire depuis le nord géographique.</translation>
  </message>
  <message>
   <source>These fields of the bodies were not chosen, and are not used: {fields}.</source>
   <translation>Ces champs des corps n’ont pas été choisis et ne sont pas utilisés : {fields}.</translation>
  </message>
  <message>
   <source>Rasters such as a lake's depth or a sediment's thickness, from the top down. The first stratum starts at the surface.</source>
   <translation>Des rasters tels que la profondeur d’un lac ou l’épaisseur de sédiments, de haut en bas. La première strate commence à la surface.</translation>
  </message>
  <message>
   <source>Strata: their bottoms (m)</source>
   <translation>Strates : leurs bases (m)</translation>
  </message>
  <message>
   <source>Strata: the rasters hold</source>
   <translation>Strates : les rasters contiennent</translation>
  </message>
  <message>
   <source>Depths and thicknesses that are all negative are taken as counted downwards.</source>
   <translation>Des profondeurs ou des épaisseurs toutes négatives sont considérées comme comptées vers le bas.</translation>
  </message>
  <message>
   <source>Depths below the surface</source>
   <translation>Des profondeurs sous la surface</translation>
  </message>
  <message>
   <source>Heights above the geoid</source>
   <translation>Des altitudes au-dessus du géoïde</translation>
  </message>
  <message>
   <source>Thicknesses</source>
   <translation>Des épaisseurs</translation>
  </message>
  <message>
   <source>Strata: densities (kg/m³)</source>
   <translation>Strates : densités (kg/m³)</translation>
  </message>
  <message>
   <source>One for each raster, for the stratum above it, such as: 1000, 2100</source>
   <translation>Une par raster, pour la strate située au-dessus, par exemple : 1000, 2100</translation>
  </message>
  <message>
   <source>one for each raster of the strata</source>
   <translation>un par raster de strate</translation>
  </message>
  <message>
   <source>A raster with a band for each level. Where it has no data, the lateral model holds.</source>
   <translation>Un raster avec une bande par niveau. Là où il n’a pas de données, le modèle latéral s’applique.</translation>
  </message>
  <message>
   <source>Levels: density (kg/m³)</source>
   <translation>Niveaux : densité (kg/m³)</translation>
  </message>
  <message>
   <source>Levels: boundaries (m)</source>
   <translation>Niveaux : limites (m)</translation>
  </message>
  <message>
   <source>One more than there are bands, in their order, such as: 0, 500, 1000, 2000</source>
   <translation>Une de plus qu’il n’y a de bandes, dans leur ordre, par exemple : 0, 500, 1000, 2000</translation>
  </message>
  <message>
   <source>Levels: the boundaries are depths</source>
   <translation>Niveaux : les limites sont des profondeurs</translation>
  </message>
  <message>
   <source>Depths below the surface, rather than heights above the geoid.</source>
   <translation>Des profondeurs sous la surface, et non des altitudes au-dessus du géoïde.</translation>
  </message>
  <message>
   <source>one more than the raster of the levels has bands</source>
   <translation>un de plus qu’il n’y a de bandes dans le raster des niveaux</translation>
  </message>
  <message>
   <source>The boundaries of the levels must all rise, or all fall.</source>
   <translation>Les limites des niveaux doivent être toutes croissantes, ou toutes décroissantes.</translation>
  </message>
  <message>
   <source>'{}' has {} numbers, but needs {}: {}.</source>
   <translation>« {} » contient {} nombre(s), mais il en faut {} : {}.</translation>
  </message>
  <message>
   <source>Build a density model</source>
   <translation>Construire un modèle de densité</translation>
  </message>
  <message>
   <source>geology,lithology,rock,polygons,rasterize,lateral,bodies,strata,3D</source>
   <translation>géologie,lithologie,roche,polygones,rastériser,latéral,masse volumique,corps,strates,3D</translation>
  </message>
  <message>
   <source>Turns a geological map into the density raster that the other algorithms take. Strata and the levels of a 3D model, under Advanced, become further bands of it. Buried bodies are written with the standard fields, by which the other algorithms read them.
Each polygon needs a density, or the map's own wording of its rocks, in English, French, German, Spanish or Italian. The built-in densities are textbook values: local measurements are better. A layer made with 'New density layer' needs no fields chosen.
The table of wordings shows what each was read as, and how surely. Correct it, and give it back as your own rock table.
The bands &lt;b&gt;density&lt;/b&gt; and &lt;b&gt;sigma&lt;/b&gt;, in kg/m³, are means over each cell by area. Where polygons overlap, the later one wins. Gaps and unknown rocks count as 2670 kg/m³. The log lists all three, and any repaired outlines, with their areas.</source>
   <translation>Transforme une carte géologique en raster de densité, tel que l’attendent les autres algorithmes. Les strates et les niveaux d’un modèle 3D, dans les Paramètres avancés, en deviennent des bandes supplémentaires. Les corps enfouis sont écrits avec les champs standard, par lesquels les autres algorithmes les lisent.
Chaque polygone doit avoir une densité, ou le libellé que la carte donne à ses roches, en anglais, français, allemand, espagnol ou italien. Les densités intégrées sont celles des manuels : des mesures locales sont préférables. Pour une couche créée avec « Nouvelle couche de densité », il n’y a aucun champ à choisir.
La table des libellés montre comment chacun a été lu, et avec quelle confiance. Corrigez-la, puis redonnez-la comme votre propre table des roches.
Les bandes &lt;b&gt;density&lt;/b&gt; et &lt;b&gt;sigma&lt;/b&gt;, en kg/m³, sont des moyennes sur chaque cellule, pondérées par la surface. Là où des polygones se chevauchent, le dernier l’emporte. Les lacunes et les roches inconnues comptent pour 2670 kg/m³. Le journal liste ces trois cas, ainsi que les contours réparés, avec leurs surfaces.</translation>
  </message>
  <message>
   <source>The area of the grid. By default, that of the input.</source>
   <translation>La zone de la grille. Par défaut, celle de l’entrée.</translation>
  </message>
  <message>
   <source>0.0083333333 is 30″, or about 900 m. By default 30″, or finer for a small area or a finer raster.</source>
   <translation>0.0083333333 correspond à 30″, soit environ 900 m. Par défaut 30″, ou plus fin pour une petite zone ou un raster plus fin.</translation>
  </message>
  <message>
   <source>Density raster, in place of rock units</source>
   <translation>Raster de densité, à la place des unités lithologiques</translation>
  </message>
  <message>
   <source>A lateral model that you already have, to which strata or levels are to be added.</source>
   <translation>Un modèle latéral que vous avez déjà, auquel ajouter des strates ou des niveaux.</translation>
  </message>
  <message>
   <source>Density model</source>
   <translation>Modèle de densité</translation>
  </message>
  <message>
   <source>Table of wordings</source>
   <translation>Table des libellés</translation>
  </message>
  <message>
   <source>Each distinct wording, its area, what it was read as, its density and sigma, and how surely.</source>
   <translation>Chaque libellé distinct, sa surface, la façon dont il a été lu, sa densité et son écart-type, et le degré de confiance.</translation>
  </message>
  <message>
   <source>Bodies</source>
   <translation>Corps</translation>
  </message>
  <message>
   <source>The bodies with the standard fields. It is made only if there are bodies.</source>
   <translation>Les corps avec les champs standard. Cette couche n’est créée que s’il y a des corps.</translation>
  </message>
  <message>
   <source>Give rock units, a density raster, bodies, strata or levels.</source>
   <translation>Donnez des unités lithologiques, un raster de densité, des corps, des strates ou des niveaux.</translation>
  </message>
  <message>
   <source>A constant</source>
   <translation>Une constante</translation>
  </message>
  <message>
   <source>A plane</source>
   <translation>Un plan</translation>
  </message>
  <message>
   <source>A quadratic</source>
   <translation>Une quadrique</translation>
  </message>
  <message>
   <source>'{}' has no line, or none is selected.</source>
   <translation>« {} » n’a aucune ligne, ou aucune n’est sélectionnée.</translation>
  </message>
  <message>
   <source>'{name}' has {count} lines, and only the first is taken. Select one, or iterate over the layer.</source>
   <translation>« {name} » a {count} lignes, et seule la première est prise. Sélectionnez-en une, ou itérez sur la couche.</translation>
  </message>
  <message>
   <source>The line of '{}' has parts that do not meet. Give one of them.</source>
   <translation>La ligne de « {} » a des parties qui ne se rejoignent pas. Donnez l’une d’elles.</translation>
  </message>
  <message>
   <source>Cross-section with gravity</source>
   <translation>Coupe avec gravimétrie</translation>
  </message>
  <message>
   <source>profile,section,geology,forward model,Bouguer,figure</source>
   <translation>profil,coupe,géologie,modèle direct,Bouguer,figure</translation>
  </message>
  <message>
   <source>Draws the ground along a line, coloured by density, under the curves of what that density does. The model is computed in full 3D, so masses beside the line count too.
&lt;b&gt;distance&lt;/b&gt; and &lt;b&gt;height&lt;/b&gt; (m): along the line, and of the ground.
&lt;b&gt;c_total&lt;/b&gt; and its terms, such as &lt;b&gt;c_density&lt;/b&gt; (m): as in 'Correct Helmert heights'.
&lt;b&gt;g_density&lt;/b&gt; (mGal): the attraction on the ground of all that differs from 2670 kg/m³.
&lt;b&gt;n_density&lt;/b&gt; (m): its effect on the geoid, as in 'Effect of density on the geoid'.
With gravity stations, the figure has their Bouguer anomalies less a regional field, and the rms misfit. To change the model and watch the curves follow, use the workbench in the plugin's menu.</source>
   <translation>Dessine le terrain le long d’une ligne, coloré selon la densité, sous les courbes des effets de cette densité. Le modèle est calculé en 3D : les masses voisines de la ligne comptent aussi.
&lt;b&gt;distance&lt;/b&gt; et &lt;b&gt;height&lt;/b&gt; (m) : le long de la ligne, et altitude du sol.
&lt;b&gt;c_total&lt;/b&gt; et ses termes, tels que &lt;b&gt;c_density&lt;/b&gt; (m) : comme dans « Corriger les altitudes de Helmert ».
&lt;b&gt;g_density&lt;/b&gt; (mGal) : l’attraction au sol de tout ce qui s’écarte de 2670 kg/m³.
&lt;b&gt;n_density&lt;/b&gt; (m) : son effet sur le géoïde, comme dans « Effet de la densité sur le géoïde ».
Avec des stations gravimétriques, la figure montre leurs anomalies de Bouguer moins un champ régional, et l’écart quadratique moyen. Pour modifier le modèle et voir les courbes suivre, utilisez l’atelier, dans le menu de l’extension.</translation>
  </message>
  <message>
   <source>Line of the section</source>
   <translation>Ligne de la coupe</translation>
  </message>
  <message>
   <source>One line, straight or bent, in any CRS. Of several, the first is taken.</source>
   <translation>Une ligne, droite ou brisée, dans tout SCR. S’il y en a plusieurs, la première est prise.</translation>
  </message>
  <message>
   <source>Or rock units</source>
   <translation>Ou unités lithologiques</translation>
  </message>
  <message>
   <source>Polygons in place of the density raster. The figure then names them.</source>
   <translation>Des polygones à la place du raster de densité. La figure les nomme alors.</translation>
  </message>
  <message>
   <source>Density of each unit (kg/m³)</source>
   <translation>Densité de chaque unité (kg/m³)</translation>
  </message>
  <message>
   <source>Corridor: to each side of the line (m)</source>
   <translation>Couloir : de chaque côté de la ligne (m)</translation>
  </message>
  <message>
   <source>Stations within it are shown. By default about a twentieth of the line's length.</source>
   <translation>Les stations qui s’y trouvent sont montrées. Par défaut, environ un vingtième de la longueur de la ligne.</translation>
  </message>
  <message>
   <source>Regional field</source>
   <translation>Champ régional</translation>
  </message>
  <message>
   <source>It stands for the masses below the geoid, and is fitted to what the model leaves of the anomalies.</source>
   <translation>Il représente les masses sous le géoïde, et s’ajuste à ce que le modèle laisse des anomalies.</translation>
  </message>
  <message>
   <source>Spacing of the points (m)</source>
   <translation>Espacement des points (m)</translation>
  </message>
  <message>
   <source>By default a cell of the DEM, in 200 to 1000 steps.</source>
   <translation>Par défaut une maille du MNT, en 200 à 1000 pas.</translation>
  </message>
  <message>
   <source>Vertical exaggeration</source>
   <translation>Exagération verticale</translation>
  </message>
  <message>
   <source>By default a round number that suits the page.</source>
   <translation>Par défaut, un nombre rond adapté à la page.</translation>
  </message>
  <message>
   <source>Cross-section</source>
   <translation>Coupe</translation>
  </message>
  <message>
   <source>Points along the line, in its CRS.</source>
   <translation>Des points le long de la ligne, dans son SCR.</translation>
  </message>
  <message>
   <source>Misfits of the stations</source>
   <translation>Écarts des stations</translation>
  </message>
  <message>
   <source>The stations within the corridor. Where the field 'misfit' is positive, the model lacks mass.</source>
   <translation>Les stations du couloir. Là où le champ « misfit » est positif, le modèle manque de masse.</translation>
  </message>
  <message>
   <source>The section under its curves, 18 cm wide: PNG, SVG or PDF.</source>
   <translation>La coupe sous ses courbes, large de 18 cm : PNG, SVG ou PDF.</translation>
  </message>
  <message>
   <source>Rms misfit of the stations (mGal)</source>
   <translation>Écart quadratique moyen des stations (mGal)</translation>
  </message>
  <message>
   <source>The rms misfit of the stations in the corridor ({}) is {:.2f} mGal.</source>
   <translation>L’écart quadratique moyen des stations du couloir ({}) est de {:.2f} mGal.</translation>
  </message>
  <message>
   <source>geology,body,lake,sediment,Stokes,Helmert,DTE,PITE,3D</source>
   <translation>géologie,corps,lac,sédiment,Stokes,Helmert,DTE,PITE,3D</translation>
  </message>
  <message>
   <source>Maps how much a Stokes-Helmert geoid changes when the rock is not all of 2670 kg/m³. Give a density model, 3D bodies, or both. 'Build a density model' adds strata and 3D rasters to the model.
The first band, &lt;b&gt;n_total&lt;/b&gt; (m), is what to add to a geoid made with constant density. It is the sum of &lt;b&gt;n_dte&lt;/b&gt;, &lt;b&gt;n_site&lt;/b&gt; and &lt;b&gt;n_pite&lt;/b&gt;, and also of &lt;b&gt;n_lateral&lt;/b&gt; and &lt;b&gt;n_3d&lt;/b&gt;, which is what 3D density adds. &lt;b&gt;dte&lt;/b&gt; is in mGal.
The extent and the cell size only choose where results are shown: the integration covers the whole density model, as finely as it needs.</source>
   <translation>Cartographie la variation d’un géoïde de Stokes-Helmert lorsque la roche n’a pas partout une densité de 2670 kg/m³. Fournissez un modèle de densité, des corps 3D, ou les deux. « Construire un modèle de densité » ajoute au modèle les strates et les rasters 3D.
La première bande, &lt;b&gt;n_total&lt;/b&gt; (m), est à ajouter à un géoïde calculé à densité constante. C’est la somme de &lt;b&gt;n_dte&lt;/b&gt;, &lt;b&gt;n_site&lt;/b&gt; et &lt;b&gt;n_pite&lt;/b&gt;, et aussi celle de &lt;b&gt;n_lateral&lt;/b&gt; et de &lt;b&gt;n_3d&lt;/b&gt;, qui est l’apport de la densité 3D. &lt;b&gt;dte&lt;/b&gt; est en mGal.
L’emprise et la taille de cellule fixent seulement où les résultats sont donnés : l’intégration couvre tout le modèle de densité, aussi finement que nécessaire.</translation>
  </message>
  <message>
   <source>Outline effects beyond (m)</source>
   <translation>Délimiter les effets supérieurs à (m)</translation>
  </message>
  <message>
   <source>0.005 is five millimetres, of either sign.</source>
   <translation>0.005 correspond à cinq millimètres, quel que soit le signe.</translation>
  </message>
  <message>
   <source>Density effect on the geoid</source>
   <translation>Effet de la densité sur le géoïde</translation>
  </message>
  <message>
   <source>Lateral part</source>
   <translation>Part latérale</translation>
  </message>
  <message>
   <source>The band n_lateral as a layer of its own.</source>
   <translation>La bande n_lateral dans une couche à part.</translation>
  </message>
  <message>
   <source>What 3D adds</source>
   <translation>Apport de la 3D</translation>
  </message>
  <message>
   <source>The band n_3d as a layer of its own. It is made only for 3D density.</source>
   <translation>La bande n_3d dans une couche à part. Elle n’est créée qu’avec une densité 3D.</translation>
  </message>
  <message>
   <source>Area beyond the threshold</source>
   <translation>Zone au-delà du seuil</translation>
  </message>
  <message>
   <source>Where the total, and what 3D adds, pass the threshold.</source>
   <translation>Là où le total, et l’apport de la 3D, dépassent le seuil.</translation>
  </message>
  <message>
   <source>Area where the total passes the threshold (km²)</source>
   <translation>Surface où le total dépasse le seuil (km²)</translation>
  </message>
  <message>
   <source>Area where the 3D part passes the threshold (km²)</source>
   <translation>Surface où la part 3D dépasse le seuil (km²)</translation>
  </message>
  <message>
   <source>{} passes ±{:g} mm over {:.1f} km2.</source>
   <translation>{} dépasse ±{:g} mm sur {:.1f} km2.</translation>
  </message>
  <message>
   <source>Estimate density from gravity</source>
   <translation>Estimer la densité d’après la pesanteur</translation>
  </message>
  <message>
   <source>Nettleton,Parasnis,Bouguer,inversion,geology,rock</source>
   <translation>Nettleton,Parasnis,Bouguer,inversion,géologie,roche</translation>
  </message>
  <message>
   <source>Finds the density of hills and mountains from gravity stations on them: as a smooth raster or, given polygons, as one density for each rock unit. It starts from the density raster, or else from 2670 kg/m³, and flat ground keeps that prior.
The bands are &lt;b&gt;density&lt;/b&gt; and its &lt;b&gt;sigma&lt;/b&gt;, in kg/m³; &lt;b&gt;resolved&lt;/b&gt;, which says from 0 to 1 how much comes from gravity; and &lt;b&gt;s_column&lt;/b&gt;, the sigma of the whole column down to the geoid, which heights and the geoid use. Give the result as the density of any other algorithm.
Light sediment in valleys falsifies the result. The log warns where it finds signs of that.</source>
   <translation>Détermine la densité des collines et des montagnes à partir des stations gravimétriques qui s’y trouvent : en un raster lisse ou, avec des polygones, en une densité par unité lithologique. Le calcul part du raster de densité, ou à défaut de 2670 kg/m³, et le terrain plat garde cette valeur a priori.
Les bandes sont &lt;b&gt;density&lt;/b&gt; et son écart-type &lt;b&gt;sigma&lt;/b&gt;, en kg/m³ ; &lt;b&gt;resolved&lt;/b&gt;, qui indique de 0 à 1 la part issue de la pesanteur ; et &lt;b&gt;s_column&lt;/b&gt;, l’écart-type de toute la colonne jusqu’au géoïde, qu’utilisent les altitudes et le géoïde. Donnez le résultat comme densité à tout autre algorithme.
Les sédiments légers des vallées faussent le résultat. Le journal avertit là où il en trouve des indices.</translation>
  </message>
  <message>
   <source>Polygons in any CRS. Each gets one density, and the ground outside them keeps the prior.</source>
   <translation>Des polygones dans un SCR quelconque. Chacun reçoit une densité, et le terrain en dehors garde la valeur a priori.</translation>
  </message>
  <message>
   <source>Class of each unit</source>
   <translation>Classe de chaque unité</translation>
  </message>
  <message>
   <source>Polygons with the same value share one density. Without it, each polygon has its own.</source>
   <translation>Les polygones de même valeur partagent une densité. Sans ce champ, chaque polygone a la sienne.</translation>
  </message>
  <message>
   <source>The rock table's density and sigma are then the unit's prior.</source>
   <translation>La densité et l’écart-type de la table des roches sont alors les valeurs a priori de l’unité.</translation>
  </message>
  <message>
   <source>Prior density of each unit (kg/m³)</source>
   <translation>Densité a priori de chaque unité (kg/m³)</translation>
  </message>
  <message>
   <source>Sigma of that prior (kg/m³)</source>
   <translation>Écart-type de cette valeur a priori (kg/m³)</translation>
  </message>
  <message>
   <source>By default the rock table's, or else the sigma of the density. 0 holds a unit's density fixed.</source>
   <translation>Par défaut, celui de la table des roches, ou à défaut l’écart-type de la densité. 0 fixe la densité d’une unité.</translation>
  </message>
  <message>
   <source>As in 'Build a density model'. The built-in rocks serve for the names that it lacks.</source>
   <translation>Comme dans « Construire un modèle de densité ». Les roches intégrées servent pour les noms qui y manquent.</translation>
  </message>
  <message>
   <source>The area of the grid. By default, that of the DEM. Stations outside it still count.</source>
   <translation>La zone de la grille. Par défaut, celle du MNT. Les stations situées en dehors comptent quand même.</translation>
  </message>
  <message>
   <source>By default the DEM's own, or as much coarser as gives two million cells.</source>
   <translation>Par défaut, celle du MNT, élargie au besoin pour ne pas dépasser deux millions de cellules.</translation>
  </message>
  <message>
   <source>Rock units with fitted densities</source>
   <translation>Unités lithologiques avec densités ajustées</translation>
  </message>
  <message>
   <source>Only with rock units. Their field 'sigma' is that of the whole column, and 's_relief' the relief's.</source>
   <translation>Seulement avec des unités lithologiques. Leur champ « sigma » est l’écart-type de toute la colonne, et « s_relief » celui du relief.</translation>
  </message>
  <message>
   <source>Gravity along the plumbline</source>
   <translation>Pesanteur le long de la verticale</translation>
  </message>
  <message>
   <source>borehole,shaft,mean gravity,Helmert,Poincaré,Prey,depth</source>
   <translation>forage,puits,pesanteur moyenne,Helmert,Poincaré,Prey,profondeur</translation>
  </message>
  <message>
   <source>Gives gravity under each point, from the surface down to the geoid, in a row for each level. It shows where a height's correction comes from, and can be held against gravity in a borehole.
&lt;b&gt;point&lt;/b&gt;: the number of the point. &lt;b&gt;height&lt;/b&gt; and &lt;b&gt;depth&lt;/b&gt; (m): of the level.
&lt;b&gt;g_helmert&lt;/b&gt;, &lt;b&gt;g_model&lt;/b&gt; (mGal): gravity by Helmert's rule, 0.0848 mGal for each metre down, and by the model of the ground.
&lt;b&gt;g_diff&lt;/b&gt;: the second less the first. It is the sum of &lt;b&gt;d_terrain&lt;/b&gt;, &lt;b&gt;d_density&lt;/b&gt;, &lt;b&gt;d_nt&lt;/b&gt;, &lt;b&gt;d_normal&lt;/b&gt; and &lt;b&gt;d_shell&lt;/b&gt;, which go with the terms of 'Correct Helmert heights'.
&lt;b&gt;gm_helmert&lt;/b&gt;, &lt;b&gt;gm_model&lt;/b&gt;: the means over the plumbline. &lt;b&gt;c_total&lt;/b&gt; (m): the correction that their difference makes.</source>
   <translation>Donne la pesanteur sous chaque point, de la surface au géoïde, avec une ligne par niveau. Elle montre d’où vient la correction d’une altitude, et peut être confrontée à la gravimétrie en forage.
&lt;b&gt;point&lt;/b&gt; : le numéro du point. &lt;b&gt;height&lt;/b&gt; et &lt;b&gt;depth&lt;/b&gt; (m) : l’altitude et la profondeur du niveau.
&lt;b&gt;g_helmert&lt;/b&gt;, &lt;b&gt;g_model&lt;/b&gt; (mGal) : la pesanteur selon la règle de Helmert, 0,0848 mGal par mètre de descente, et selon le modèle du terrain.
&lt;b&gt;g_diff&lt;/b&gt; : la seconde moins la première. C’est la somme de &lt;b&gt;d_terrain&lt;/b&gt;, &lt;b&gt;d_density&lt;/b&gt;, &lt;b&gt;d_nt&lt;/b&gt;, &lt;b&gt;d_normal&lt;/b&gt; et &lt;b&gt;d_shell&lt;/b&gt;, qui répondent aux termes de « Corriger les altitudes de Helmert ».
&lt;b&gt;gm_helmert&lt;/b&gt;, &lt;b&gt;gm_model&lt;/b&gt; : les moyennes sur la verticale. &lt;b&gt;c_total&lt;/b&gt; (m) : la correction qui résulte de leur différence.</translation>
  </message>
  <message>
   <source>Of the top of each plumbline above the geoid. By default, that of the DEM.</source>
   <translation>Celle du haut de chaque verticale, au-dessus du géoïde. Par défaut, celle du MNT.</translation>
  </message>
  <message>
   <source>At the top. Without it normal gravity serves, and only the changes with depth are true.</source>
   <translation>En haut. À défaut, la pesanteur normale sert, et seules les variations avec la profondeur sont vraies.</translation>
  </message>
  <message>
   <source>Spacing of the levels (m)</source>
   <translation>Espacement des niveaux (m)</translation>
  </message>
  <message>
   <source>Counted from the top, as depths in a borehole are. By default each plumbline has 200 equal steps.</source>
   <translation>Compté depuis le haut, comme les profondeurs d’un forage. Par défaut, chaque verticale a 200 pas égaux.</translation>
  </message>
  <message>
   <source>Plumblines</source>
   <translation>Verticales</translation>
  </message>
  <message>
   <source>A row for each level, at the place of its point.</source>
   <translation>Une ligne par niveau, à l’emplacement de son point.</translation>
  </message>
  <message>
   <source>The first four plumblines: PNG, SVG or PDF.</source>
   <translation>Les quatre premières verticales : PNG, SVG ou PDF.</translation>
  </message>
  <message>
   <source>Topographic effects at points</source>
   <translation>Effets topographiques en des points</translation>
  </message>
  <message>
   <source>DTE,SITE,PITE,Helmert,condensation,gravity,geoid,indirect</source>
   <translation>DTE,SITE,PITE,Helmert,condensation,pesanteur,géoïde,indirect</translation>
  </message>
  <message>
   <source>Gives the effects of condensing the topography onto the geoid (Helmert's second method), as a geoid computation needs them at gravity stations.
&lt;b&gt;dte&lt;/b&gt; and &lt;b&gt;site&lt;/b&gt; (mGal): the direct topographic effect and the secondary indirect topographic effect. Add both to a free-air anomaly.
&lt;b&gt;pite&lt;/b&gt; (m): the primary indirect topographic effect. Add it to the co-geoid.
Those three are for 2670 kg/m³. &lt;b&gt;dte_rho&lt;/b&gt;, &lt;b&gt;site_rho&lt;/b&gt; and &lt;b&gt;pite_rho&lt;/b&gt; are what the anomalous density adds, and NULL without a density model. With 3D density, &lt;b&gt;dte_3d&lt;/b&gt;, &lt;b&gt;site_3d&lt;/b&gt; and &lt;b&gt;pite_3d&lt;/b&gt; show how much of that the reference model lacks.</source>
   <translation>Donne les effets de la condensation de la topographie sur le géoïde (seconde méthode de Helmert), dont un calcul de géoïde a besoin aux stations gravimétriques.
&lt;b&gt;dte&lt;/b&gt; et &lt;b&gt;site&lt;/b&gt; (mGal) : l’effet topographique direct et l’effet topographique indirect secondaire. Ajoutez les deux à une anomalie à l’air libre.
&lt;b&gt;pite&lt;/b&gt; (m) : l’effet topographique indirect primaire. Ajoutez-le au cogéoïde.
Ces trois effets valent pour 2670 kg/m³. &lt;b&gt;dte_rho&lt;/b&gt;, &lt;b&gt;site_rho&lt;/b&gt; et &lt;b&gt;pite_rho&lt;/b&gt; sont l’apport de l’anomalie de densité, et valent NULL sans modèle de densité. Avec une densité 3D, &lt;b&gt;dte_3d&lt;/b&gt;, &lt;b&gt;site_3d&lt;/b&gt; et &lt;b&gt;pite_3d&lt;/b&gt; indiquent la part de cet apport qui manque au modèle de référence.</translation>
  </message>
  <message>
   <source>Topographic effects</source>
   <translation>Effets topographiques</translation>
  </message>
  <message>
   <source>The points with their effects, coloured by dte.</source>
   <translation>Les points avec leurs effets, colorés selon dte.</translation>
  </message>
  <message>
   <source>Profiles by ship or air</source>
   <translation>Profils marins ou aériens</translation>
  </message>
  <message>
   <source>They are compared with the result, and not used in it.</source>
   <translation>Ils sont comparés au résultat, sans entrer dans son calcul.</translation>
  </message>
  <message>
   <source>Their free-air anomaly (mGal)</source>
   <translation>Leur anomalie à l’air libre (mGal)</translation>
  </message>
  <message>
   <source>As measured.</source>
   <translation>Telle que mesurée.</translation>
  </message>
  <message>
   <source>Name of the profile</source>
   <translation>Nom du profil</translation>
  </message>
  <message>
   <source>The table has a row for each name.</source>
   <translation>La table a une ligne par nom.</translation>
  </message>
  <message>
   <source>Choose the field of '{}' that holds the free-air anomaly.</source>
   <translation>Choisissez le champ de « {} » qui contient l’anomalie à l’air libre.</translation>
  </message>
  <message>
   <source>Gravity over lakes from altimetry</source>
   <translation>Pesanteur sur les lacs par altimétrie</translation>
  </message>
  <message>
   <source>satellite,collocation,tau test,outlier,free-air,ship,Kingdon</source>
   <translation>satellite,collocation,test tau,valeur aberrante,air libre,navire,Kingdon</translation>
  </message>
  <message>
   <source>Gives free-air anomalies over a lake from the slopes of its surface along satellite tracks, by least-squares collocation with the gravity on its shores, and remove-compute-restore of a global geopotential model.
The bands are &lt;b&gt;free_air&lt;/b&gt;, its &lt;b&gt;sigma&lt;/b&gt; and the &lt;b&gt;model&lt;/b&gt;'s own anomaly (mGal). 'Compute a geoid' takes the result as its grid, alone or beside stations. The tracks come back with their outliers named in &lt;b&gt;status&lt;/b&gt;.
It assumes level water. Echoes from the shore are left out, and overlapping passes are merged.</source>
   <translation>Donne les anomalies à l’air libre sur un lac à partir des pentes de sa surface le long des traces de satellites, par collocation par moindres carrés avec la pesanteur sur ses rives, et retrait-calcul-restauration d’un modèle global de géopotentiel.
Les bandes sont &lt;b&gt;free_air&lt;/b&gt;, son écart-type &lt;b&gt;sigma&lt;/b&gt; et &lt;b&gt;model&lt;/b&gt;, l’anomalie du modèle lui-même (mGal). « Calculer un géoïde » accepte le résultat comme grille, seul ou avec des stations. Les traces sont rendues avec leurs valeurs aberrantes signalées dans &lt;b&gt;status&lt;/b&gt;.
La méthode suppose une eau de niveau. Les échos de la rive sont écartés, et les passages qui se recouvrent sont fusionnés.</translation>
  </message>
  <message>
   <source>Points along tracks</source>
   <translation>Points le long des traces</translation>
  </message>
  <message>
   <source>Height of the water (m)</source>
   <translation>Hauteur de la surface de l’eau (m)</translation>
  </message>
  <message>
   <source>Retracked and corrected.</source>
   <translation>Retraitées et corrigées.</translation>
  </message>
  <message>
   <source>The heights are above</source>
   <translation>Les hauteurs sont rapportées à</translation>
  </message>
  <message>
   <source>Most lake products are above EGM2008. The log warns of ellipsoidal heights that look so.</source>
   <translation>La plupart des produits lacustres sont rapportés à EGM2008. Le journal signale les hauteurs ellipsoïdales qui en ont l’air.</translation>
  </message>
  <message>
   <source>The geoid of EGM2008</source>
   <translation>Le géoïde d’EGM2008</translation>
  </message>
  <message>
   <source>Track</source>
   <translation>Trace</translation>
  </message>
  <message>
   <source>One name or number for each pass, since the water's level changes between passes.</source>
   <translation>Un nom ou un numéro par passage, car le niveau de l’eau change d’un passage à l’autre.</translation>
  </message>
  <message>
   <source>A .gfc file with sigmas, best of degree 360 or more.</source>
   <translation>Un fichier .gfc avec écarts-types, de préférence de degré 360 ou plus.</translation>
  </message>
  <message>
   <source>Gravity stations on land</source>
   <translation>Stations gravimétriques à terre</translation>
  </message>
  <message>
   <source>By default, that of the tracks.</source>
   <translation>Par défaut, celle des traces.</translation>
  </message>
  <message>
   <source>By default 1′.</source>
   <translation>Par défaut 1′.</translation>
  </message>
  <message>
   <source>Sigma of a height (m)</source>
   <translation>Écart-type d’une hauteur (m)</translation>
  </message>
  <message>
   <source>By default, what the tracks show.</source>
   <translation>Par défaut, celui qui ressort des traces.</translation>
  </message>
  <message>
   <source>Scale of the covariance</source>
   <translation>Échelle de la covariance</translation>
  </message>
  <message>
   <source>1 takes Tscherning and Rapp's model 4 as it is. By default it is fitted to the data.</source>
   <translation>1 prend le modèle 4 de Tscherning et Rapp tel quel. Par défaut, elle est ajustée aux données.</translation>
  </message>
  <message>
   <source>Gravity from altimetry</source>
   <translation>Pesanteur par altimétrie</translation>
  </message>
  <message>
   <source>Tested tracks</source>
   <translation>Traces testées</translation>
  </message>
  <message>
   <source>With residual, gradient and tau.</source>
   <translation>Avec residual, gradient et tau.</translation>
  </message>
  <message>
   <source>Comparison with the profiles</source>
   <translation>Comparaison avec les profils</translation>
  </message>
  <message>
   <source>It is made only with profiles.</source>
   <translation>Elle n’est créée qu’avec des profils.</translation>
  </message>
  <message>
   <source>Check gravity stations by survey</source>
   <translation>Contrôler les stations gravimétriques par levé</translation>
  </message>
  <message>
   <source>quality,bias,Potsdam,IGSN71,datum,shift,NAD 27,survey</source>
   <translation>qualité,biais,Potsdam,IGSN71,système,décalage,NAD 27,levé</translation>
  </message>
  <message>
   <source>Compares each survey with its neighbours and with a global geopotential model plus terrain, and its heights with the DEM. It finds a bias, the Potsdam datum (+14 mGal) and a horizontal shift, and corrects only what you tick.
The stations come back with their &lt;b&gt;misfit&lt;/b&gt; and their survey's &lt;b&gt;bias&lt;/b&gt; (mGal). &lt;b&gt;g_checked&lt;/b&gt; is their gravity with the corrections: give that field to 'Compute a geoid'.
Read the report before you correct anything. A shift that all surveys share may be the DEM's.</source>
   <translation>Compare chaque levé à ses voisins et à un modèle global de géopotentiel avec terrain, et ses altitudes au MNT. Trouve un biais, le système de Potsdam (+14 mGal) et un décalage horizontal, et ne corrige que ce que vous cochez.
Les stations sont rendues avec leur écart &lt;b&gt;misfit&lt;/b&gt; et le biais &lt;b&gt;bias&lt;/b&gt; de leur levé (mGal). &lt;b&gt;g_checked&lt;/b&gt; est leur pesanteur corrigée : donnez ce champ à « Calculer un géoïde ».
Lisez le rapport avant de corriger. Un décalage commun à tous les levés peut être celui du MNT.</translation>
  </message>
  <message>
   <source>A name, number or year that its stations share. By default all are one.</source>
   <translation>Un nom, un numéro ou une année commun à ses stations. Par défaut, toutes forment un seul levé.</translation>
  </message>
  <message>
   <source>One of degree 2190 serves best.</source>
   <translation>Un modèle de degré 2190 convient le mieux.</translation>
  </message>
  <message>
   <source>Move shifted surveys</source>
   <translation>Déplacer les levés décalés</translation>
  </message>
  <message>
   <source>To where their heights fit the DEM best.</source>
   <translation>Là où leurs altitudes s’ajustent le mieux au MNT.</translation>
  </message>
  <message>
   <source>Correct the Potsdam datum</source>
   <translation>Corriger le système de Potsdam</translation>
  </message>
  <message>
   <source>Takes 14 mGal off the surveys that are in it.</source>
   <translation>Retire 14 mGal aux levés qui sont dans ce système.</translation>
  </message>
  <message>
   <source>Correct biases</source>
   <translation>Corriger les biais</translation>
  </message>
  <message>
   <source>Only those beyond three sigmas, the Potsdam datum included.</source>
   <translation>Seulement au-delà de trois écarts-types, système de Potsdam compris.</translation>
  </message>
  <message>
   <source>Checked stations</source>
   <translation>Stations contrôlées</translation>
  </message>
  <message>
   <source>The stations, coloured by misfit.</source>
   <translation>Les stations, colorées selon misfit.</translation>
  </message>
  <message>
   <source>Surveys</source>
   <translation>Levés</translation>
  </message>
  <message>
   <source>A row for each, with its bias, its shift and their sigmas.</source>
   <translation>Une ligne pour chacun, avec son biais, son décalage et leurs écarts-types.</translation>
  </message>
  <message>
   <source>Compute a geoid</source>
   <translation>Calculer un géoïde</translation>
  </message>
  <message>
   <source>Stokes,Helmert,quasigeoid,gravimetric,gravity,sigma,error budget</source>
   <translation>Stokes,Helmert,quasi-géoïde,gravimétrique,pesanteur,écart-type,bilan d’erreur</translation>
  </message>
  <message>
   <source>Computes a Stokes-Helmert geoid from gravity, a DEM and a global geopotential model, best one from satellites alone, by remove-compute-restore. Give stations or a grid of free-air anomalies. With both, the grid fills the stations' gaps.
The bands are &lt;b&gt;geoid&lt;/b&gt;, &lt;b&gt;quasigeoid&lt;/b&gt; and &lt;b&gt;sigma&lt;/b&gt;, in metres above GRS80, then the components and the error budget. &lt;b&gt;s_quasi&lt;/b&gt; is the quasigeoid's sigma. The report maps them all.
Gravity and the DEM should reach a degree beyond the extent; the log says if they do not. Test the result with 'Compare GNSS/levelling with a geoid' before you publish it.</source>
   <translation>Calcule un géoïde de Stokes-Helmert à partir de la pesanteur, d’un MNT et d’un modèle global de géopotentiel, de préférence purement satellitaire, par retrait-calcul-restauration. Fournissez des stations ou une grille d’anomalies à l’air libre. Avec les deux, la grille comble les lacunes des stations.
Les bandes sont &lt;b&gt;geoid&lt;/b&gt;, &lt;b&gt;quasigeoid&lt;/b&gt; et &lt;b&gt;sigma&lt;/b&gt;, en mètres au-dessus de GRS80, puis les composantes et le bilan d’erreur. &lt;b&gt;s_quasi&lt;/b&gt; est l’écart-type du quasi-géoïde. Le rapport les cartographie toutes.
La pesanteur et le MNT devraient dépasser l’emprise d’un degré ; sinon, le journal le signale. Testez le résultat avec « Comparer le GNSS/nivellement à un géoïde » avant de le publier.</translation>
  </message>
  <message>
   <source>Compute sigmas</source>
   <translation>Calculer les écarts-types</translation>
  </message>
  <message>
   <source>They take about a third of the time.</source>
   <translation>Ils prennent environ un tiers du temps de calcul.</translation>
  </message>
  <message>
   <source>The band sigma and its parts, as a map of their own.</source>
   <translation>La bande sigma et ses composantes, sur une carte à part.</translation>
  </message>
  <message>
   <source>Export a geoid for PROJ and receivers</source>
   <translation>Exporter un géoïde pour PROJ et les récepteurs</translation>
  </message>
  <message>
   <source>GeoTIFF,GTX,ISG,vgridshift,vertical datum,quasigeoid</source>
   <translation>GeoTIFF,GTX,ISG,vgridshift,référence altimétrique,quasi-géoïde</translation>
  </message>
  <message>
   <source>Saves a geoid or a quasigeoid in a format that other software takes. The file's extension chooses it:
&lt;b&gt;.tif&lt;/b&gt;: PROJ's geodetic GeoTIFF, as in +proj=vgridshift +grids=name.tif.
&lt;b&gt;.gtx&lt;/b&gt;: for older PROJ and many receivers.
&lt;b&gt;.isg&lt;/b&gt;: ISG 2.0, of the International Service for the Geoid.
The nodes are the centres of the cells. A grid that is not in degrees is resampled.</source>
   <translation>Enregistre un géoïde ou un quasi-géoïde dans un format lu par d’autres logiciels. L’extension du fichier détermine le format :
&lt;b&gt;.tif&lt;/b&gt; : le GeoTIFF géodésique de PROJ, comme dans +proj=vgridshift +grids=name.tif.
&lt;b&gt;.gtx&lt;/b&gt; : pour les anciennes versions de PROJ et de nombreux récepteurs.
&lt;b&gt;.isg&lt;/b&gt; : ISG 2.0, du Service international pour le géoïde.
Les nœuds sont les centres des cellules. Une grille qui n’est pas en degrés est rééchantillonnée.</translation>
  </message>
  <message>
   <source>Geoid (m)</source>
   <translation>Géoïde (m)</translation>
  </message>
  <message>
   <source>Heights above the ellipsoid.</source>
   <translation>Hauteurs au-dessus de l’ellipsoïde.</translation>
  </message>
  <message>
   <source>Surface</source>
   <translation>Surface</translation>
  </message>
  <message>
   <source>The band of that name is exported, or else the first.</source>
   <translation>La bande correspondante (geoid ou quasigeoid) est exportée, ou à défaut la première.</translation>
  </message>
  <message>
   <source>Quasigeoid</source>
   <translation>Quasi-géoïde</translation>
  </message>
  <message>
   <source>For the file's header. By default, the file's name.</source>
   <translation>Pour l’en-tête du fichier. Par défaut, le nom du fichier.</translation>
  </message>
  <message>
   <source>PROJ GeoTIFF (*.tif);;GTX (*.gtx);;ISG 2.0 (*.isg)</source>
   <translation>GeoTIFF de PROJ (*.tif);;GTX (*.gtx);;ISG 2.0 (*.isg)</translation>
  </message>
  <message>
   <source>Exported geoid</source>
   <translation>Géoïde exporté</translation>
  </message>
  <message>
   <source>Its extension chooses the format.</source>
   <translation>Son extension détermine le format.</translation>
  </message>
  <message>
   <source>Fit a geoid to benchmarks</source>
   <translation>Adapter un géoïde aux repères</translation>
  </message>
  <message>
   <source>hybrid,quasigeoid,corrector surface,collocation,kriging,GNSS,levelling,datum</source>
   <translation>hybride,quasi-géoïde,surface correctrice,collocation,krigeage,GNSS,nivellement,référence verticale</translation>
  </message>
  <message>
   <source>Makes a hybrid geoid: a geoid or quasigeoid, bent to fit benchmarks that have both a GNSS height and a levelled one. A GNSS height minus the result is a height in the benchmarks' own system.
The band &lt;b&gt;geoid&lt;/b&gt; is the fitted surface, &lt;b&gt;sigma&lt;/b&gt; its standard deviation, and &lt;b&gt;corrector&lt;/b&gt; what was added. Benchmarks that disagree with their neighbours are named and left out.
The report tests the fit on benchmarks that it did not see. Give the result to 'Convert between height systems' or 'Convert a raster of heights', or export it for PROJ and receivers.</source>
   <translation>Produit un géoïde hybride : un géoïde ou un quasi-géoïde, déformé pour s’adapter à des repères qui ont à la fois une hauteur GNSS et une altitude nivelée. Une hauteur GNSS moins le résultat est une altitude dans le système des repères.
La bande &lt;b&gt;geoid&lt;/b&gt; est la surface adaptée, &lt;b&gt;sigma&lt;/b&gt; son écart-type, et &lt;b&gt;corrector&lt;/b&gt; ce qui a été ajouté. Les repères en désaccord avec leurs voisins sont nommés et écartés.
Le rapport teste l’adaptation sur des repères qu’elle n’a pas vus. Donnez le résultat à « Convertir entre systèmes d’altitudes » ou à « Convertir un raster d’altitudes », ou exportez-le pour PROJ et les récepteurs.</translation>
  </message>
  <message>
   <source>GNSS/levelling points</source>
   <translation>Points GNSS/nivellement</translation>
  </message>
  <message>
   <source>Levelled height (m)</source>
   <translation>Altitude nivelée (m)</translation>
  </message>
  <message>
   <source>Orthometric or normal.</source>
   <translation>Orthométrique ou normale.</translation>
  </message>
  <message>
   <source>Ellipsoidal height (m)</source>
   <translation>Hauteur ellipsoïdale (m)</translation>
  </message>
  <message>
   <source>From GNSS. The result holds for GNSS heights in the same frame.</source>
   <translation>Issue du GNSS. Le résultat vaut pour des hauteurs GNSS dans le même référentiel.</translation>
  </message>
  <message>
   <source>The levelled heights are</source>
   <translation>Type d’altitude nivelée</translation>
  </message>
  <message>
   <source>The result gives heights of this kind. By default, what the field declares, or else Helmert's.</source>
   <translation>Le résultat donne des altitudes de ce type. Par défaut, ce que le champ déclare, ou sinon celles de Helmert.</translation>
  </message>
  <message>
   <source>Their vertical datum</source>
   <translation>Leur référence verticale</translation>
  </message>
  <message>
   <source>For the metadata: a name, or a code such as EPSG:5703, which converted rasters then get.</source>
   <translation>Pour les métadonnées : un nom, ou un code tel que EPSG:5703, que reçoivent ensuite les rasters convertis.</translation>
  </message>
  <message>
   <source>Geoid or quasigeoid (m)</source>
   <translation>Géoïde ou quasi-géoïde (m)</translation>
  </message>
  <message>
   <source>Trend</source>
   <translation>Tendance</translation>
  </message>
  <message>
   <source>The fit returns to it away from the benchmarks. Take an offset if the grid reaches far beyond them.</source>
   <translation>L’adaptation y revient loin des repères. Prenez un décalage si la grille s’étend bien au-delà d’eux.</translation>
  </message>
  <message>
   <source>Offset</source>
   <translation>Décalage</translation>
  </message>
  <message>
   <source>Blunders lie beyond (sigmas)</source>
   <translation>Les fautes sont au-delà de (écarts-types)</translation>
  </message>
  <message>
   <source>From what the other benchmarks predict. With 0, all are kept.</source>
   <translation>Par rapport à ce que prédisent les autres repères. Avec 0, tous sont conservés.</translation>
  </message>
  <message>
   <source>By default, that of the geoid, or else the benchmarks' surroundings. Those outside it still count.</source>
   <translation>Par défaut, celle du géoïde, ou sinon les environs des repères. Ceux qui sont en dehors comptent quand même.</translation>
  </message>
  <message>
   <source>By default, the geoid's own cells, which need no interpolation. The built-in one has 1′.</source>
   <translation>Par défaut, les cellules du géoïde, qui ne demandent aucune interpolation. Celles du modèle intégré font 1′.</translation>
  </message>
  <message>
   <source>Cell size (units of the geoid's CRS)</source>
   <translation>Taille des cellules (unités du SCR du géoïde)</translation>
  </message>
  <message>
   <source>Fitted geoid</source>
   <translation>Géoïde adapté</translation>
  </message>
  <message>
   <source>Tested benchmarks</source>
   <translation>Repères testés</translation>
  </message>
  <message>
   <source>Each with its residual before the fit, and its error when it is left out.</source>
   <translation>Chacun avec son résidu avant l’adaptation, et son erreur lorsqu’il est exclu.</translation>
  </message>
  <message>
   <source>Error at a benchmark that is left out (m)</source>
   <translation>Erreur à un repère exclu (m)</translation>
  </message>
  <message>
   <source>Error in a square that is left out (m)</source>
   <translation>Erreur dans un carré exclu (m)</translation>
  </message>
  <message>
   <source>Number of blunders</source>
   <translation>Nombre de fautes</translation>
  </message>
  <message>
   <source>No-topography disturbance for heights</source>
   <translation>Perturbation sans topographie pour les altitudes</translation>
  </message>
  <message>
   <source>rigorous,orthometric,gravity,Santos,c_nt</source>
   <translation>rigoureuse,orthométrique,pesanteur,Santos,c_nt</translation>
  </message>
  <message>
   <source>Makes a gravity disturbance for the term c_nt of 'Correct Helmert heights'. It holds the local gravity that the built-in model cannot. Use the same DEM and density in both.
The bands are &lt;b&gt;nt_dist&lt;/b&gt;, on the geoid and without the topography, and its &lt;b&gt;sigma&lt;/b&gt; (mGal).
Let the grid reach 50 km or more beyond the benchmarks, if the data do.</source>
   <translation>Produit une perturbation de pesanteur pour le terme c_nt de « Corriger les altitudes de Helmert ». Elle contient la pesanteur locale, qui échappe au modèle intégré. Utilisez le même MNT et la même densité dans les deux.
Les bandes sont &lt;b&gt;nt_dist&lt;/b&gt;, sur le géoïde et sans la topographie, et son écart-type &lt;b&gt;sigma&lt;/b&gt; (mGal).
Étendez la grille à 50 km ou plus au-delà des repères, si les données le permettent.</translation>
  </message>
  <message>
   <source>It fills the gaps and the margins, and gives the geoid's height.</source>
   <translation>Il comble les lacunes et les marges, et donne la hauteur du géoïde.</translation>
  </message>
  <message>
   <source>Find the best degree and cap</source>
   <translation>Trouver le meilleur degré et la meilleure calotte</translation>
  </message>
  <message>
   <source>optimise,search,GNSS,levelling,kernel,Foroughi,cross-validation</source>
   <translation>optimiser,recherche,GNSS,nivellement,noyau,Foroughi,validation croisée</translation>
  </message>
  <message>
   <source>Computes the geoid at your GNSS/levelling points for many reference degrees and caps, and finds the pair that fits best. Then give that pair to 'Compute a geoid'.
The table has the &lt;b&gt;mean&lt;/b&gt;, &lt;b&gt;std&lt;/b&gt; and &lt;b&gt;range&lt;/b&gt; of the residuals (m) for each pair, and the report has heat maps.
The best fit flatters the geoid, since the same points chose it. Publish the cross-validated figure.</source>
   <translation>Calcule le géoïde en vos points GNSS/nivellement pour de nombreux degrés de référence et calottes, et trouve le couple qui donne le meilleur accord. Reportez ensuite ce couple dans « Calculer un géoïde ».
La table donne, pour chaque couple, la moyenne &lt;b&gt;mean&lt;/b&gt;, l’écart-type &lt;b&gt;std&lt;/b&gt; et l’étendue &lt;b&gt;range&lt;/b&gt; des résidus (m). Le rapport contient des cartes de chaleur.
Le meilleur accord est optimiste, car les mêmes points ont servi à le choisir. Publiez la valeur issue de la validation croisée.</translation>
  </message>
  <message>
   <source>Some dozens, in any CRS.</source>
   <translation>Quelques dizaines, dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>From GNSS, on GRS80.</source>
   <translation>Issue du GNSS, sur GRS80.</translation>
  </message>
  <message>
   <source>Normal heights are compared with the quasigeoid.</source>
   <translation>Les altitudes normales sont comparées au quasi-géoïde.</translation>
  </message>
  <message>
   <source>Orthometric</source>
   <translation>Orthométrique</translation>
  </message>
  <message>
   <source>Normal</source>
   <translation>Normale</translation>
  </message>
  <message>
   <source>Degrees to try</source>
   <translation>Degrés à essayer</translation>
  </message>
  <message>
   <source>Separated by spaces. By default 90, 100 and so on, up to 300.</source>
   <translation>Séparés par des espaces. Par défaut 90, 100, etc., jusqu’à 300.</translation>
  </message>
  <message>
   <source>Caps to try (degrees)</source>
   <translation>Calottes à essayer (degrés)</translation>
  </message>
  <message>
   <source>Separated by spaces. By default 0.5, 0.75 and so on, up to 2.</source>
   <translation>Séparées par des espaces. Par défaut 0.5, 0.75, etc., jusqu’à 2.</translation>
  </message>
  <message>
   <source>Fit of each pair</source>
   <translation>Accord de chaque couple</translation>
  </message>
  <message>
   <source>A table with a row for each degree and cap.</source>
   <translation>Une table avec une ligne par degré et par calotte.</translation>
  </message>
  <message>
   <source>Best reference degree</source>
   <translation>Meilleur degré de référence</translation>
  </message>
  <message>
   <source>Best cap (degrees)</source>
   <translation>Meilleure calotte (degrés)</translation>
  </message>
  <message>
   <source>Its standard deviation (m)</source>
   <translation>Son écart-type (m)</translation>
  </message>
  <message>
   <source>Cross-validated standard deviation (m)</source>
   <translation>Écart-type par validation croisée (m)</translation>
  </message>
  <message>
   <source>For the output of 'Gravity anomalies at stations', leave the fields unset.</source>
   <translation>Pour la sortie de « Anomalies de pesanteur aux stations », laissez les champs vides.</translation>
  </message>
  <message>
   <source>Scattered anomalies, for least squares</source>
   <translation>Anomalies éparses, pour les moindres carrés</translation>
  </message>
  <message>
   <source>Their anomaly (mGal)</source>
   <translation>Leur anomalie (mGal)</translation>
  </message>
  <message>
   <source>Of the same kind as the grid's.</source>
   <translation>Du même type que celle de la grille.</translation>
  </message>
  <message>
   <source>Their height (m)</source>
   <translation>Leur altitude (m)</translation>
  </message>
  <message>
   <source>Above the geoid.</source>
   <translation>Au-dessus du géoïde.</translation>
  </message>
  <message>
   <source>Their sigma (mGal)</source>
   <translation>Leur écart-type (mGal)</translation>
  </message>
  <message>
   <source>It gives their weights.</source>
   <translation>Il fixe leurs poids.</translation>
  </message>
  <message>
   <source>4. Continue downward</source>
   <translation>4. Prolonger vers le bas</translation>
  </message>
  <message>
   <source>Poisson,Jacobi,Krylov,Tikhonov,least squares,airborne</source>
   <translation>Poisson,Jacobi,Krylov,Tikhonov,moindres carrés,aéroporté</translation>
  </message>
  <message>
   <source>Solves Poisson's integral equation for the anomalies on the geoid, over the whole grid at once. Give it the output of 'Helmert anomalies', or any anomalies that are harmonic above the geoid, with a DEM.
The bands are &lt;b&gt;anomaly&lt;/b&gt;, on the geoid, and the &lt;b&gt;effect&lt;/b&gt; of the continuation (mGal). Least squares adds &lt;b&gt;sigma&lt;/b&gt;, and takes scattered points too, on the ground or in the air.
Short wavelengths grow, noise included, so each method has its own regularisation. The report shows the convergence. Distrust the outer quarter of a degree.</source>
   <translation>Résout l’équation de Poisson pour obtenir les anomalies sur le géoïde, sur toute la grille à la fois. Fournissez la sortie de « Anomalies de Helmert », ou toute anomalie harmonique au-dessus du géoïde, avec un MNT.
Les bandes sont &lt;b&gt;anomaly&lt;/b&gt;, sur le géoïde, et &lt;b&gt;effect&lt;/b&gt;, l’effet du prolongement (mGal). Les moindres carrés ajoutent &lt;b&gt;sigma&lt;/b&gt; et acceptent aussi des points épars, au sol ou en l’air.
Les courtes longueurs d’onde sont amplifiées, bruit compris : chaque méthode a donc sa propre régularisation. Le rapport montre la convergence. Méfiez-vous du quart de degré situé en bordure.</translation>
  </message>
  <message>
   <source>Anomalies on the surface (mGal)</source>
   <translation>Anomalies en surface (mGal)</translation>
  </message>
  <message>
   <source>The first band is continued.</source>
   <translation>La première bande est prolongée.</translation>
  </message>
  <message>
   <source>The heights (m) at which the anomalies lie, if they have no band 'height'.</source>
   <translation>Les altitudes (m) auxquelles se trouvent les anomalies, si elles n’ont pas de bande « height ».</translation>
  </message>
  <message>
   <source>Anomalies on the geoid</source>
   <translation>Anomalies sur le géoïde</translation>
  </message>
  <message>
   <source>Iterations</source>
   <translation>Itérations</translation>
  </message>
  <message>
   <source>Root mean square misfit at the surface (mGal)</source>
   <translation>Écart quadratique moyen en surface (mGal)</translation>
  </message>
  <message>
   <source>Estimated condition number</source>
   <translation>Conditionnement estimé</translation>
  </message>
  <message>
   <source>A posteriori variance factor</source>
   <translation>Facteur de variance a posteriori</translation>
  </message>
  <message>
   <source>1. Gravity anomalies at stations</source>
   <translation>1. Anomalies de pesanteur aux stations</translation>
  </message>
  <message>
   <source>free-air,Bouguer,no-topography,disturbance,outlier,duplicate,terrain correction</source>
   <translation>air libre,Bouguer,sans topographie,perturbation,valeur aberrante,doublon,correction de terrain</translation>
  </message>
  <message>
   <source>Reduces observed gravity, and checks each station against its neighbours. All results are in mGal.
&lt;b&gt;free_air&lt;/b&gt;: the free-air anomaly. &lt;b&gt;bouguer&lt;/b&gt;: that minus the attraction of the whole Earth's topography. &lt;b&gt;nt_anom&lt;/b&gt;: the no-topography anomaly, which also lacks its potential.
&lt;b&gt;boug_simp&lt;/b&gt; and &lt;b&gt;boug_comp&lt;/b&gt; are the classical simple and complete Bouguer anomalies, with the spherical cap and the atmosphere. They differ by &lt;b&gt;terr_corr&lt;/b&gt;, the terrain correction to 166.735 km. &lt;b&gt;status&lt;/b&gt; says how stations at sea and below sea level were taken.
With a global geopotential model, &lt;b&gt;dist&lt;/b&gt; and &lt;b&gt;nt_dist&lt;/b&gt; are the disturbances, and &lt;b&gt;helmert&lt;/b&gt; is complete.
&lt;b&gt;used&lt;/b&gt; is 0 for outliers and for repeats, which are merged into their first row. Edit it to overrule that; the next step follows it. &lt;b&gt;cv_misfit&lt;/b&gt; is the leave-one-out misfit to the neighbours.</source>
   <translation>Réduit la pesanteur observée et contrôle chaque station par ses voisines. Tous les résultats sont en mGal.
&lt;b&gt;free_air&lt;/b&gt; : l’anomalie à l’air libre. &lt;b&gt;bouguer&lt;/b&gt; : la même, moins l’attraction de la topographie de toute la Terre. &lt;b&gt;nt_anom&lt;/b&gt; : l’anomalie sans topographie, où le potentiel de celle-ci est aussi retiré.
&lt;b&gt;boug_simp&lt;/b&gt; et &lt;b&gt;boug_comp&lt;/b&gt; sont les anomalies de Bouguer simple et complète classiques, avec la calotte sphérique et l’atmosphère. Elles diffèrent de &lt;b&gt;terr_corr&lt;/b&gt;, la correction de terrain jusqu’à 166,735 km. &lt;b&gt;status&lt;/b&gt; indique comment les stations en mer et sous le niveau de la mer ont été traitées.
Avec un modèle global de géopotentiel, &lt;b&gt;dist&lt;/b&gt; et &lt;b&gt;nt_dist&lt;/b&gt; sont les perturbations, et &lt;b&gt;helmert&lt;/b&gt; est complet.
&lt;b&gt;used&lt;/b&gt; vaut 0 pour les valeurs aberrantes et pour les doublons, qui sont fusionnés dans leur première ligne. Modifiez ce champ pour en décider autrement ; l’étape suivante en tient compte. &lt;b&gt;cv_misfit&lt;/b&gt; est l’écart de validation croisée avec les stations voisines.</translation>
  </message>
  <message>
   <source>Reduction density (kg/m³)</source>
   <translation>Densité de réduction (kg/m³)</translation>
  </message>
  <message>
   <source>Of the rock in terr_corr, boug_simp and boug_comp. A density model does not enter those three.</source>
   <translation>Celle de la roche dans terr_corr, boug_simp et boug_comp. Un modèle de densité n’intervient pas dans ces trois champs.</translation>
  </message>
  <message>
   <source>It gives the geoid's height, for disturbances.</source>
   <translation>Il donne la hauteur du géoïde, pour les perturbations.</translation>
  </message>
  <message>
   <source>Gravity anomalies</source>
   <translation>Anomalies de pesanteur</translation>
  </message>
  <message>
   <source>The stations, coloured by bouguer.</source>
   <translation>Les stations, colorées selon bouguer.</translation>
  </message>
  <message>
   <source>2. Grid gravity</source>
   <translation>2. Interpoler la pesanteur sur une grille</translation>
  </message>
  <message>
   <source>kriging,inverse distance,interpolation,free-air,mean anomaly</source>
   <translation>krigeage,inverse de la distance,interpolation,air libre,anomalie moyenne</translation>
  </message>
  <message>
   <source>Makes mean free-air anomalies from stations, by remove-compute-restore. It grids the smooth no-topography anomalies, and restores the terrain of each cell from the DEM.
The bands are &lt;b&gt;free_air&lt;/b&gt;, its &lt;b&gt;sigma&lt;/b&gt; and &lt;b&gt;nt_anom&lt;/b&gt; (mGal), and the mean &lt;b&gt;height&lt;/b&gt; (m). Gaps and margins are filled from the global geopotential model. The grid is always in degrees, as the next steps need it. For a geoid, let it reach a degree beyond your area.</source>
   <translation>Calcule des anomalies moyennes à l’air libre à partir de stations, par retrait-calcul-restauration. Les anomalies sans topographie, qui sont lisses, sont interpolées, puis le terrain de chaque cellule est restitué d’après le MNT.
Les bandes sont &lt;b&gt;free_air&lt;/b&gt;, son écart-type &lt;b&gt;sigma&lt;/b&gt; et &lt;b&gt;nt_anom&lt;/b&gt; (mGal), ainsi que l’altitude moyenne &lt;b&gt;height&lt;/b&gt; (m). Les lacunes et les marges sont comblées par le modèle global de géopotentiel. La grille est toujours en degrés, comme l’exigent les étapes suivantes. Pour un géoïde, étendez-la d’un degré au-delà de votre zone.</translation>
  </message>
  <message>
   <source>It fills the gaps and the margins.</source>
   <translation>Il comble les lacunes et les marges.</translation>
  </message>
  <message>
   <source>By default, that of the stations.</source>
   <translation>Par défaut, celle des stations.</translation>
  </message>
  <message>
   <source>Mean free-air anomalies</source>
   <translation>Anomalies moyennes à l’air libre</translation>
  </message>
  <message>
   <source>3. Helmert anomalies</source>
   <translation>3. Anomalies de Helmert</translation>
  </message>
  <message>
   <source>DTE,SITE,PITE,condensation,atmosphere,ellipsoidal correction</source>
   <translation>DTE,SITE,PITE,condensation,atmosphère,correction ellipsoïdale</translation>
  </message>
  <message>
   <source>Condenses the topography and the atmosphere onto the geoid, in a grid of free-air anomalies.
&lt;b&gt;helmert&lt;/b&gt; (mGal) is the anomaly plus the direct topographic effect &lt;b&gt;dte&lt;/b&gt;, the secondary indirect topographic effect &lt;b&gt;site&lt;/b&gt;, their parts for density, &lt;b&gt;atmosphere&lt;/b&gt;, the geoid-quasigeoid term &lt;b&gt;separation&lt;/b&gt;, and the ellipsoidal corrections &lt;b&gt;ell_dist&lt;/b&gt; and &lt;b&gt;ell_sphere&lt;/b&gt;.
&lt;b&gt;height&lt;/b&gt;, &lt;b&gt;known&lt;/b&gt; and &lt;b&gt;known_0&lt;/b&gt; serve the downward continuation. Add the bands that begin with &lt;b&gt;pite&lt;/b&gt; (m) to the co-geoid, to get the geoid.</source>
   <translation>Condense la topographie et l’atmosphère sur le géoïde, dans une grille d’anomalies à l’air libre.
&lt;b&gt;helmert&lt;/b&gt; (mGal) est l’anomalie plus l’effet topographique direct &lt;b&gt;dte&lt;/b&gt;, l’effet topographique indirect secondaire &lt;b&gt;site&lt;/b&gt;, leurs parts dues à la densité, &lt;b&gt;atmosphere&lt;/b&gt;, le terme d’écart entre géoïde et quasi-géoïde &lt;b&gt;separation&lt;/b&gt;, et les corrections ellipsoïdales &lt;b&gt;ell_dist&lt;/b&gt; et &lt;b&gt;ell_sphere&lt;/b&gt;.
&lt;b&gt;height&lt;/b&gt;, &lt;b&gt;known&lt;/b&gt; et &lt;b&gt;known_0&lt;/b&gt; servent au prolongement vers le bas. Ajoutez au cogéoïde les bandes dont le nom commence par &lt;b&gt;pite&lt;/b&gt; (m) pour obtenir le géoïde.</translation>
  </message>
  <message>
   <source>Free-air anomalies (mGal)</source>
   <translation>Anomalies à l’air libre (mGal)</translation>
  </message>
  <message>
   <source>It gives the ellipsoidal corrections, and steadies the next step.</source>
   <translation>Il donne les corrections ellipsoïdales et stabilise l’étape suivante.</translation>
  </message>
  <message>
   <source>5. Stokes's integral</source>
   <translation>5. Intégrale de Stokes</translation>
  </message>
  <message>
   <source>co-geoid,kernel,Wong-Gore,Vaníček-Kleusberg,Meissl,far zone</source>
   <translation>cogéoïde,noyau,Wong-Gore,Vaníček-Kleusberg,Meissl,zone lointaine</translation>
  </message>
  <message>
   <source>Turns Helmert anomalies on the geoid into the co-geoid. Give the same DEM and density as in the earlier steps: they are condensed in the global geopotential model too.
&lt;b&gt;cogeoid&lt;/b&gt; (m) is the sum of the reference spheroid &lt;b&gt;n_ref&lt;/b&gt;, the near zone &lt;b&gt;n_near&lt;/b&gt;, the far zone &lt;b&gt;n_far&lt;/b&gt;, Hörmander's correction &lt;b&gt;n_centre&lt;/b&gt; and the zero-degree term &lt;b&gt;n_zero&lt;/b&gt;. &lt;b&gt;coverage&lt;/b&gt; is the share of the cap that has data.
Add the indirect effects from 'Helmert anomalies' to get the geoid.</source>
   <translation>Calcule le cogéoïde à partir des anomalies de Helmert sur le géoïde. Fournissez le même MNT et la même densité qu’aux étapes précédentes : ils sont aussi condensés dans le modèle global de géopotentiel.
&lt;b&gt;cogeoid&lt;/b&gt; (m) est la somme du sphéroïde de référence &lt;b&gt;n_ref&lt;/b&gt;, de la zone proche &lt;b&gt;n_near&lt;/b&gt;, de la zone lointaine &lt;b&gt;n_far&lt;/b&gt;, de la correction de Hörmander &lt;b&gt;n_centre&lt;/b&gt; et du terme de degré zéro &lt;b&gt;n_zero&lt;/b&gt;. &lt;b&gt;coverage&lt;/b&gt; est la part de la calotte couverte par des données.
Ajoutez les effets indirects issus de « Anomalies de Helmert » pour obtenir le géoïde.</translation>
  </message>
  <message>
   <source>Anomalies on the geoid (mGal)</source>
   <translation>Anomalies sur le géoïde (mGal)</translation>
  </message>
  <message>
   <source>Means over cells, with all their wavelengths. In voids and beyond, the geopotential model stands in.</source>
   <translation>Moyennes par cellule, avec toutes leurs longueurs d’onde. Dans les lacunes et au-delà, le modèle de géopotentiel les remplace.</translation>
  </message>
  <message>
   <source>They are Helmert anomalies</source>
   <translation>Ce sont des anomalies de Helmert</translation>
  </message>
  <message>
   <source>Turn it off for anomalies of the real field, as at sea. The model is then used as it is.</source>
   <translation>Décochez pour des anomalies du champ réel, comme en mer. Le modèle est alors utilisé tel quel.</translation>
  </message>
  <message>
   <source>By default, the input's.</source>
   <translation>Par défaut, celle de l’entrée.</translation>
  </message>
  <message>
   <source>Co-geoid</source>
   <translation>Cogéoïde</translation>
  </message>
  <message>
   <source>The CRS of '{}' has heights in feet. Convert the known heights and the differences to metres, and assign the horizontal CRS alone.</source>
   <translation>Le SCR de « {} » donne les altitudes en pieds. Convertissez en mètres les altitudes connues et les dénivelées, puis attribuez le seul SCR horizontal.</translation>
  </message>
  <message>
   <source>Adjust a levelling network</source>
   <translation>Compenser un réseau de nivellement</translation>
  </message>
  <message>
   <source>least squares,geopotential,loop,misclosure,blunder,benchmark,leveling</source>
   <translation>moindres carrés,géopotentiel,boucle,fermeture,faute,repère,nivellement,ajustement</translation>
  </message>
  <message>
   <source>Adjusts levelled height differences with gravity, in geopotential numbers, and gives heights in the system you choose.
The sections are a table with the names of two benchmarks and the levelled difference. The benchmarks are points with those names; one or more has a known height, which is held fixed.
You get the heights with their &lt;b&gt;sigma&lt;/b&gt;, the sections with their &lt;b&gt;residual&lt;/b&gt;, and the loops with their misclosures without gravity (&lt;b&gt;mis_raw&lt;/b&gt;) and with it (&lt;b&gt;mis_grav&lt;/b&gt;). Suspect sections are named in the log and in &lt;b&gt;status&lt;/b&gt;, and stay in the adjustment until you remove them.
Each section also gets its orthometric (Helmert), normal and dynamic correction: &lt;b&gt;corr_ortho&lt;/b&gt;, &lt;b&gt;corr_norm&lt;/b&gt; and &lt;b&gt;corr_dyn&lt;/b&gt;, to be added to the levelled difference.</source>
   <translation>Compense les dénivelées mesurées en tenant compte de la pesanteur, en cotes géopotentielles, et donne les altitudes dans le système de votre choix.
Les sections forment une table avec les noms de deux repères et la dénivelée mesurée. Les repères sont des points portant ces noms ; au moins un a une altitude connue, qui reste fixe.
Vous obtenez les altitudes avec leur écart-type &lt;b&gt;sigma&lt;/b&gt;, les sections avec leur résidu &lt;b&gt;residual&lt;/b&gt;, et les boucles avec leurs écarts de fermeture sans la pesanteur (&lt;b&gt;mis_raw&lt;/b&gt;) et avec elle (&lt;b&gt;mis_grav&lt;/b&gt;). Les sections suspectes sont signalées dans le journal et dans &lt;b&gt;status&lt;/b&gt;, et restent dans la compensation tant que vous ne les retirez pas.
Chaque section reçoit aussi sa correction orthométrique (de Helmert), normale et dynamique : &lt;b&gt;corr_ortho&lt;/b&gt;, &lt;b&gt;corr_norm&lt;/b&gt; et &lt;b&gt;corr_dyn&lt;/b&gt;, à ajouter à la dénivelée mesurée.</translation>
  </message>
  <message>
   <source>Precision (mm per √km)</source>
   <translation>Précision (mm par √km)</translation>
  </message>
  <message>
   <source>The standard deviation of one kilometre of levelling.</source>
   <translation>L’écart-type d’un kilomètre de nivellement.</translation>
  </message>
  <message>
   <source>Encoding of the file of sections</source>
   <translation>Encodage du fichier des sections</translation>
  </message>
  <message>
   <source>Adjusted heights</source>
   <translation>Altitudes compensées</translation>
  </message>
  <message>
   <source>The benchmarks, coloured by their sigma.</source>
   <translation>Les repères, colorés selon leur écart-type.</translation>
  </message>
  <message>
   <source>Adjusted sections</source>
   <translation>Sections compensées</translation>
  </message>
  <message>
   <source>Straight lines, coloured by their residuals.</source>
   <translation>Des lignes droites, colorées selon leurs résidus.</translation>
  </message>
  <message>
   <source>Loops</source>
   <translation>Boucles</translation>
  </message>
  <message>
   <source>Closed loops, and lines between known heights, coloured by their misclosures.</source>
   <translation>Les boucles fermées et les cheminements entre altitudes connues, colorés selon leurs écarts de fermeture.</translation>
  </message>
  <message>
   <source>Degrees of freedom</source>
   <translation>Degrés de liberté</translation>
  </message>
  <message>
   <source>Number of suspect sections and known heights</source>
   <translation>Nombre de sections et d’altitudes connues suspectes</translation>
  </message>
  <message>
   <source>Sections</source>
   <translation>Sections</translation>
  </message>
  <message>
   <source>A line layer or a table, with a row for each section. A file may have titles, blanks or semicolons.</source>
   <translation>Une couche de lignes ou un tableau, avec une ligne par section. Un fichier peut avoir des titres, des espaces ou des points-virgules.</translation>
  </message>
  <message>
   <source>From benchmark</source>
   <translation>Repère de départ</translation>
  </message>
  <message>
   <source>The name of the benchmark where it starts.</source>
   <translation>Le nom du repère où commence la section.</translation>
  </message>
  <message>
   <source>To benchmark</source>
   <translation>Repère d’arrivée</translation>
  </message>
  <message>
   <source>The name of the benchmark where it ends.</source>
   <translation>Le nom du repère où finit la section.</translation>
  </message>
  <message>
   <source>Levelled difference (m)</source>
   <translation>Dénivelée mesurée (m)</translation>
  </message>
  <message>
   <source>Positive uphill, and without any correction for gravity.</source>
   <translation>Positive en montée, et sans aucune correction de pesanteur.</translation>
  </message>
  <message>
   <source>It sets the weight. By default, the distance between the ends.</source>
   <translation>Elle fixe le poids. Par défaut, la distance entre les extrémités.</translation>
  </message>
  <message>
   <source>Standard deviation of the difference (m)</source>
   <translation>Écart-type de la dénivelée (m)</translation>
  </message>
  <message>
   <source>Where it is filled in, it sets the weight in place of the length.</source>
   <translation>S’il est renseigné, il fixe le poids à la place de la longueur.</translation>
  </message>
  <message>
   <source>A row for each name in the sections. A turning point needs no position.</source>
   <translation>Une ligne pour chaque nom des sections. Un point de passage n’a pas besoin de position.</translation>
  </message>
  <message>
   <source>Name</source>
   <translation>Nom</translation>
  </message>
  <message>
   <source>The name that the sections use.</source>
   <translation>Le nom utilisé dans les sections.</translation>
  </message>
  <message>
   <source>Known height (m)</source>
   <translation>Altitude connue (m)</translation>
  </message>
  <message>
   <source>Filled in for the fixed benchmarks, and empty for all others.</source>
   <translation>Renseignée pour les repères fixes, et vide pour tous les autres.</translation>
  </message>
  <message>
   <source>System of the known heights</source>
   <translation>Système des altitudes connues</translation>
  </message>
  <message>
   <source>They are held fixed. Ellipsoidal heights, from GNSS, need the built-in model.</source>
   <translation>Elles sont tenues fixes. Les hauteurs ellipsoïdales, issues du GNSS, demandent le modèle intégré.</translation>
  </message>
  <message>
   <source>System of the results</source>
   <translation>Système des résultats</translation>
  </message>
  <message>
   <source>Mader's, Niethammer's and rigorous heights need a DEM, and ellipsoidal ones the built-in model.</source>
   <translation>Les altitudes de Mader, de Niethammer et rigoureuses demandent un MNT, et les hauteurs ellipsoïdales le modèle intégré.</translation>
  </message>
  <message>
   <source>The DEM serves only a global model, so it is not used.</source>
   <translation>Le MNT ne sert qu’à un modèle global : il n’est donc pas utilisé.</translation>
  </message>
  <message>
   <source>'{}' has no field c_terrain. Give an output of 'Correct Helmert heights'.</source>
   <translation>« {} » n’a pas de champ c_terrain. Fournissez une sortie de « Corriger les altitudes de Helmert ».</translation>
  </message>
  <message>
   <source>The heights in h_rigorous have the corrections already. Choose the Helmert heights.</source>
   <translation>Les altitudes de h_rigorous comprennent déjà les corrections. Choisissez les altitudes de Helmert.</translation>
  </message>
  <message>
   <source>No point of '{}' lies on a point of '{}'.</source>
   <translation>Aucun point de « {} » ne coïncide avec un point de « {} ».</translation>
  </message>
  <message>
   <source>Compare GNSS/levelling with a geoid</source>
   <translation>Comparer le GNSS/nivellement à un géoïde</translation>
  </message>
  <message>
   <source>congruency,residual,validation,quasigeoid,GPS,datum,statistics,report</source>
   <translation>congruence,résidu,validation,quasi-géoïde,GPS,référence altimétrique,statistiques,rapport</translation>
  </message>
  <message>
   <source>Shows how well GNSS heights, levelled heights and a geoid or quasigeoid agree, and where they do not.
Give the ellipsoidal and the levelled height, or else their difference. Say which kind each side is: orthometric heights go with a geoid, and normal heights with a quasigeoid.
&lt;b&gt;residual&lt;/b&gt; is &lt;b&gt;n_test&lt;/b&gt; (ellipsoidal minus levelled) minus &lt;b&gt;n_model&lt;/b&gt;. Its mean is the vertical datum's offset, and the map shows &lt;b&gt;res_demean&lt;/b&gt;, what is left without it. Outliers are flagged in &lt;b&gt;status&lt;/b&gt;, and still count.
The report has the statistics, corrector surfaces and the agreement over baselines. Weights, corrections and further models are under Advanced.</source>
   <translation>Montre dans quelle mesure les hauteurs GNSS, les altitudes nivelées et un géoïde ou un quasi-géoïde s’accordent, et où ils divergent.
Fournissez la hauteur ellipsoïdale et l’altitude nivelée, ou bien leur différence. Précisez le type des altitudes et du modèle : les altitudes orthométriques vont avec un géoïde, et les altitudes normales avec un quasi-géoïde.
&lt;b&gt;residual&lt;/b&gt; est &lt;b&gt;n_test&lt;/b&gt; (hauteur ellipsoïdale moins altitude nivelée) moins &lt;b&gt;n_model&lt;/b&gt;. Sa moyenne est le décalage de la référence altimétrique, et la carte montre &lt;b&gt;res_demean&lt;/b&gt;, ce qui reste sans ce décalage. Les valeurs aberrantes sont signalées dans &lt;b&gt;status&lt;/b&gt;, mais restent prises en compte.
Le rapport contient les statistiques, les surfaces correctrices et l’accord sur les lignes de base. Les poids, les corrections et les autres modèles sont dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>None</source>
   <translation>Aucune</translation>
  </message>
  <message>
   <source>Points in any CRS.</source>
   <translation>Points dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>From GNSS, on the model's ellipsoid.</source>
   <translation>Issue du GNSS, sur l’ellipsoïde du modèle.</translation>
  </message>
  <message>
   <source>By default, what the field declares, or else orthometric. For a model of the other kind they are converted, if you give gravity or anomalies under Advanced.</source>
   <translation>Par défaut, ce que déclare le champ, sinon orthométriques. Pour un modèle de l’autre type, les altitudes sont converties, si vous fournissez la pesanteur ou des anomalies dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>Model (m)</source>
   <translation>Modèle (m)</translation>
  </message>
  <message>
   <source>A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, the built-in EGM2008 with the terrain of the DEM, as a geoid or a quasigeoid to suit the heights.</source>
   <translation>Un raster, un fichier dans l’un des formats de « Importer une grille de géoïde », ou un modèle global (.gfc). Par défaut, EGM2008 intégré avec le terrain du MNT, en géoïde ou en quasi-géoïde selon les altitudes.</translation>
  </message>
  <message>
   <source>The model is</source>
   <translation>Le modèle est</translation>
  </message>
  <message>
   <source>A national model goes with the national heights.</source>
   <translation>Un modèle national va avec les altitudes nationales.</translation>
  </message>
  <message>
   <source>Standard deviation of the model (m)</source>
   <translation>Écart-type du modèle (m)</translation>
  </message>
  <message>
   <source>It adds to the weights. By default, the model's own band 'sigma', if it has one.</source>
   <translation>Il entre dans le calcul des poids. Par défaut, la bande « sigma » du modèle, s’il en a une.</translation>
  </message>
  <message>
   <source>The output of 'Correct Helmert heights' for these points. The report shows how each term changes the fit.</source>
   <translation>La sortie de « Corriger les altitudes de Helmert » pour ces points. Le rapport montre comment chaque terme modifie l’accord.</translation>
  </message>
  <message>
   <source>Further geoids</source>
   <translation>Autres géoïdes</translation>
  </message>
  <message>
   <source>Compared in one table.</source>
   <translation>Comparés dans un seul tableau.</translation>
  </message>
  <message>
   <source>Further quasigeoids</source>
   <translation>Autres quasi-géoïdes</translation>
  </message>
  <message>
   <source>Compared in the same table.</source>
   <translation>Comparés dans le même tableau.</translation>
  </message>
  <message>
   <source>Add the fields of a corrector surface</source>
   <translation>Ajouter les champs d’une surface correctrice</translation>
  </message>
  <message>
   <source>The report compares them all in any case.</source>
   <translation>Le rapport les compare toutes dans tous les cas.</translation>
  </message>
  <message>
   <source>Outliers lie beyond (times the scatter)</source>
   <translation>Seuil des valeurs aberrantes (multiple de la dispersion)</translation>
  </message>
  <message>
   <source>Counted from the median, in a scatter that outliers do not inflate.</source>
   <translation>Compté depuis la médiane, avec une dispersion que les valeurs aberrantes ne gonflent pas.</translation>
  </message>
  <message>
   <source>The points, coloured and sized by their residuals about the mean.</source>
   <translation>Les points, dont la couleur et la taille suivent les résidus par rapport à la moyenne.</translation>
  </message>
  <message>
   <source>Number of residuals</source>
   <translation>Nombre de résidus</translation>
  </message>
  <message>
   <source>Mean, the vertical datum's offset (m)</source>
   <translation>Moyenne, décalage de la référence altimétrique (m)</translation>
  </message>
  <message>
   <source>Standard deviation (m)</source>
   <translation>Écart-type (m)</translation>
  </message>
  <message>
   <source>Root mean square (m)</source>
   <translation>Moyenne quadratique (m)</translation>
  </message>
  <message>
   <source>Minimum (m)</source>
   <translation>Minimum (m)</translation>
  </message>
  <message>
   <source>Maximum (m)</source>
   <translation>Maximum (m)</translation>
  </message>
  <message>
   <source>Number of outliers</source>
   <translation>Nombre de valeurs aberrantes</translation>
  </message>
  <message>
   <source>Weighted mean (m)</source>
   <translation>Moyenne pondérée (m)</translation>
  </message>
  <message>
   <source>{} residuals: mean {:.4f} m, standard deviation {:.4f} m.</source>
   <translation>{} résidus : moyenne {:.4f} m, écart-type {:.4f} m.</translation>
  </message>
  <message>
   <source>Without a model of your own, its standard deviation is not used.</source>
   <translation>Le MNT ne sert qu’au modèle intégré : il n’est donc pas utilisé.</translation>
  </message>
  <message>
   <source>There are too few points for that surface. Choose one with fewer parameters.</source>
   <translation>Il y a trop peu de points pour cette surface. Choisissez-en une avec moins de paramètres.</translation>
  </message>
  <message>
   <source>Convert between height systems</source>
   <translation>Convertir entre systèmes d’altitudes</translation>
  </message>
  <message>
   <source>normal,dynamic,orthometric,ellipsoidal,geopotential,geoid,quasigeoid,GNSS</source>
   <translation>normale,dynamique,orthométrique,ellipsoïdale,cote géopotentielle,géoïde,quasi-géoïde,GNSS</translation>
  </message>
  <message>
   <source>Converts heights from any system to any other.
&lt;b&gt;Gravity&lt;/b&gt; is needed between an orthometric height and a geopotential number, a dynamic or a normal height. Give a field, or a grid of anomalies. The field &lt;b&gt;g_source&lt;/b&gt; says which was used.
&lt;b&gt;A DEM&lt;/b&gt; is needed for Mader's, Niethammer's and rigorous heights.
&lt;b&gt;A geoid or quasigeoid&lt;/b&gt; is needed for ellipsoidal heights.
&lt;b&gt;The built-in model&lt;/b&gt; gives gravity and the geoid where you give none. Add a DEM: in mountains it halves the error. Observed gravity at some points improves the prediction at the others.
The new height is in a field named after its system, and &lt;b&gt;h_change&lt;/b&gt; is the new minus the old.</source>
   <translation>Convertit des altitudes de tout système vers tout autre.
&lt;b&gt;La pesanteur&lt;/b&gt; est nécessaire entre une altitude orthométrique et une cote géopotentielle, une altitude dynamique ou normale. Donnez un champ, ou une grille d’anomalies. Le champ &lt;b&gt;g_source&lt;/b&gt; indique ce qui a servi.
&lt;b&gt;Un MNT&lt;/b&gt; est nécessaire pour les altitudes de Mader, de Niethammer et rigoureuses.
&lt;b&gt;Un géoïde ou un quasi-géoïde&lt;/b&gt; est nécessaire pour les hauteurs ellipsoïdales.
&lt;b&gt;Le modèle intégré&lt;/b&gt; donne la pesanteur et le géoïde là où vous n’en fournissez pas. Ajoutez un MNT : en montagne, il divise l’erreur par deux. La pesanteur observée en certains points améliore la prédiction aux autres.
La nouvelle altitude est dans un champ nommé d’après son système, et &lt;b&gt;h_change&lt;/b&gt; est la nouvelle moins l’ancienne.</translation>
  </message>
  <message>
   <source>Height</source>
   <translation>Altitude ou hauteur</translation>
  </message>
  <message>
   <source>In metres, or m²/s² for a geopotential number (10 to the kGal·m).</source>
   <translation>En mètres, ou en m²/s² pour une cote géopotentielle (1 kGal·m = 10 m²/s²).</translation>
  </message>
  <message>
   <source>From</source>
   <translation>De</translation>
  </message>
  <message>
   <source>The system of the heights given. By default, what the field declares, or else Helmert's.</source>
   <translation>Le système des altitudes fournies. Par défaut, ce que déclare le champ, sinon celui de Helmert.</translation>
  </message>
  <message>
   <source>To</source>
   <translation>Vers</translation>
  </message>
  <message>
   <source>The system wanted.</source>
   <translation>Le système souhaité.</translation>
  </message>
  <message>
   <source>A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc).</source>
   <translation>Un raster, un fichier dans l’un des formats de « Importer une grille de géoïde », ou un modèle global (.gfc).</translation>
  </message>
  <message>
   <source>That model is</source>
   <translation>Ce modèle est</translation>
  </message>
  <message>
   <source>An ellipsoidal height minus the model is a height of this kind. A national model gives the national heights.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est une altitude de ce type. Un modèle national donne les altitudes nationales.</translation>
  </message>
  <message>
   <source>The points with their new heights, coloured by the change.</source>
   <translation>Les points avec leurs nouvelles altitudes, colorés selon la variation.</translation>
  </message>
  <message>
   <source>Converted heights</source>
   <translation>Altitudes converties</translation>
  </message>
  <message>
   <source>An ellipsoidal height minus the model is taken as a Helmert height.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est considérée comme une altitude de Helmert.</translation>
  </message>
  <message>
   <source>An ellipsoidal height minus the model is taken as a normal height.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est considérée comme une altitude normale.</translation>
  </message>
  <message>
   <source>An ellipsoidal height minus the model is taken as a rigorous height.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est considérée comme une altitude rigoureuse.</translation>
  </message>
  <message>
   <source>Convert a raster of heights</source>
   <translation>Convertir un raster d’altitudes</translation>
  </message>
  <message>
   <source>DEM,ellipsoidal,orthometric,geoid,vertical datum,vgridshift,lidar,drone</source>
   <translation>MNT,ellipsoïdale,orthométrique,géoïde,référence verticale,vgridshift,lidar,drone</translation>
  </message>
  <message>
   <source>Converts a DEM from ellipsoidal heights to heights above sea level, or back, with a &lt;b&gt;geoid&lt;/b&gt;.
To go from one geoid to another, give the DEM's own as the geoid and the new one as the &lt;b&gt;second geoid&lt;/b&gt;. Without a first one the built-in EGM2008 serves, which suits the Copernicus DEM.
The cells and the voids stay as they are, and cells that a geoid does not cover become voids. The result is in metres, and declares its heights. A DEM of any size will do.</source>
   <translation>Convertit un MNT de hauteurs ellipsoïdales en altitudes, ou l’inverse, avec un &lt;b&gt;géoïde&lt;/b&gt;.
Pour passer d’un géoïde à un autre, donnez celui du MNT comme géoïde et le nouveau comme &lt;b&gt;second géoïde&lt;/b&gt;. Sans le premier, EGM2008 intégré est utilisé, ce qui convient au MNT Copernicus.
Les cellules et les lacunes restent telles quelles, et les cellules qu’un géoïde ne couvre pas deviennent des lacunes. Le résultat est en mètres et déclare ses altitudes. Le MNT peut être de n’importe quelle taille.</translation>
  </message>
  <message>
   <source>In any CRS.</source>
   <translation>Dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>Raster of heights</source>
   <translation>Raster d’altitudes</translation>
  </message>
  <message>
   <source>By default, what the raster declares. Failing that, ellipsoidal heights, unless those are wanted.</source>
   <translation>Par défaut, ce que le raster déclare. Sinon, des hauteurs ellipsoïdales, à moins que ce soient elles qui sont demandées.</translation>
  </message>
  <message>
   <source>By default, the heights that the geoid gives; or, from those, ellipsoidal heights.</source>
   <translation>Par défaut, les altitudes que donne le géoïde ; ou, à partir de celles-ci, des hauteurs ellipsoïdales.</translation>
  </message>
  <message>
   <source>By default, of the kind that suits the heights. With another, they are converted by gravity too.</source>
   <translation>Par défaut, du type qui convient aux altitudes. Avec un autre, elles sont aussi converties à l’aide de la pesanteur.</translation>
  </message>
  <message>
   <source>Second geoid (m)</source>
   <translation>Second géoïde (m)</translation>
  </message>
  <message>
   <source>Only to change the geoid: the one that the new heights are above.</source>
   <translation>Seulement pour changer de géoïde : celui auquel se rapportent les nouvelles altitudes.</translation>
  </message>
  <message>
   <source>A GeoTIFF with the band 'height'.</source>
   <translation>Un GeoTIFF avec la bande « height ».</translation>
  </message>
  <message>
   <source>Correct Helmert heights</source>
   <translation>Corriger les altitudes de Helmert</translation>
  </message>
  <message>
   <source>rigorous,orthometric,benchmark,levelling,terrain,Niethammer,Mader</source>
   <translation>rigoureuse,orthométrique,repère,nivellement,terrain,Niethammer,Mader</translation>
  </message>
  <message>
   <source>Turns the Helmert orthometric heights of benchmarks into rigorous orthometric heights (Santos et al. 2006). In mountains the two differ by centimetres to decimetres.
The output has these new fields, in metres:
&lt;b&gt;h_rigorous&lt;/b&gt;: the height plus &lt;b&gt;c_total&lt;/b&gt;, the sum of five terms.
&lt;b&gt;c_terrain&lt;/b&gt;: the shape of the ground (Niethammer's correction).
&lt;b&gt;c_density&lt;/b&gt;: rock that is not of the standard density. It needs a density raster or 3D density. With the latter, &lt;b&gt;c_dens_3d&lt;/b&gt; shows how much of it the reference model lacks.
&lt;b&gt;c_nt&lt;/b&gt;: the masses below the geoid. It needs the built-in model, or a disturbance from local gravity.
&lt;b&gt;c_normal&lt;/b&gt;, &lt;b&gt;c_shell&lt;/b&gt;: small terms for normal gravity and the Earth's curvature.
&lt;b&gt;c_mader&lt;/b&gt;: Mader's form of c_terrain, for comparison only.
&lt;b&gt;dem_offset&lt;/b&gt;: the height minus that of the DEM.
&lt;b&gt;s_total&lt;/b&gt;: the sigma of c_total, from &lt;b&gt;s_terrain&lt;/b&gt;, &lt;b&gt;s_density&lt;/b&gt; and &lt;b&gt;s_nt&lt;/b&gt;. It rests on the errors of the inputs, under Advanced, and does not hold the error of the levelling.
A term without its input is NULL, and s_total then holds its expected size. The log and the report say what limits the result, and which input would help most. Read the field &lt;b&gt;status&lt;/b&gt; before you use a height.</source>
   <translation>Transforme les altitudes orthométriques de Helmert des repères en altitudes orthométriques rigoureuses (Santos et al. 2006). En montagne, l’écart va de quelques centimètres à quelques décimètres.
La sortie contient ces nouveaux champs, en mètres :
&lt;b&gt;h_rigorous&lt;/b&gt; : l’altitude plus &lt;b&gt;c_total&lt;/b&gt;, la somme de cinq termes.
&lt;b&gt;c_terrain&lt;/b&gt; : la forme du terrain (correction de Niethammer).
&lt;b&gt;c_density&lt;/b&gt; : les roches qui n’ont pas la densité standard. Il faut un raster de densité ou une densité 3D. Avec cette dernière, &lt;b&gt;c_dens_3d&lt;/b&gt; indique la part de ce terme qui manque au modèle de référence.
&lt;b&gt;c_nt&lt;/b&gt; : les masses sous le géoïde. Il faut le modèle intégré, ou une perturbation issue de la gravimétrie locale.
&lt;b&gt;c_normal&lt;/b&gt;, &lt;b&gt;c_shell&lt;/b&gt; : de petits termes pour la pesanteur normale et la courbure de la Terre.
&lt;b&gt;c_mader&lt;/b&gt; : c_terrain sous la forme de Mader, pour comparaison seulement.
&lt;b&gt;dem_offset&lt;/b&gt; : l’altitude moins celle du MNT.
&lt;b&gt;s_total&lt;/b&gt; : l’écart-type de c_total, tiré de &lt;b&gt;s_terrain&lt;/b&gt;, &lt;b&gt;s_density&lt;/b&gt; et &lt;b&gt;s_nt&lt;/b&gt;. Il repose sur les erreurs des entrées, dans les Paramètres avancés, et ne comprend pas l’erreur du nivellement.
Un terme dont l’entrée manque vaut NULL, et s_total contient alors sa taille attendue. Le journal et le rapport indiquent ce qui limite le résultat, et l’entrée qui aiderait le plus. Lisez le champ &lt;b&gt;status&lt;/b&gt; avant d’utiliser une altitude.</translation>
  </message>
  <message>
   <source>Helmert height (m)</source>
   <translation>Altitude de Helmert (m)</translation>
  </message>
  <message>
   <source>Gravity at the benchmark. Without it normal gravity serves, which moves a correction by under 0.1 %.</source>
   <translation>La pesanteur au repère. À défaut, la pesanteur normale est utilisée, ce qui change une correction de moins de 0,1 %.</translation>
  </message>
  <message>
   <source>The benchmarks with their corrections, coloured by c_total.</source>
   <translation>Les repères avec leurs corrections, colorés selon c_total.</translation>
  </message>
  <message>
   <source>Grid of height corrections</source>
   <translation>Grille de corrections d’altitude</translation>
  </message>
  <message>
   <source>rigorous,orthometric,Helmert,raster,contour,map,terrain</source>
   <translation>rigoureuse,orthométrique,Helmert,raster,isoligne,carte,terrain</translation>
  </message>
  <message>
   <source>Maps the correction from Helmert to rigorous orthometric heights, for a point on the ground at the centre of each cell.
The first band, &lt;b&gt;c_total&lt;/b&gt;, is what to add to a Helmert height, in metres. The other bands are its terms, as in 'Correct Helmert heights'. A term without its input has no band, and the total is then partial: the log says by how much it can be off.
The correction changes quickly on slopes. For benchmarks use 'Correct Helmert heights', rather than sampling this grid.</source>
   <translation>Cartographie la correction des altitudes de Helmert en altitudes orthométriques rigoureuses, pour un point au sol au centre de chaque cellule.
La première bande, &lt;b&gt;c_total&lt;/b&gt;, est à ajouter à une altitude de Helmert, en mètres. Les autres bandes sont ses termes, comme dans « Corriger les altitudes de Helmert ». Un terme dont l’entrée manque n’a pas de bande, et le total est alors partiel : le journal indique de combien il peut être faux.
La correction varie vite sur les pentes. Pour des repères, utilisez « Corriger les altitudes de Helmert » plutôt que d’échantillonner cette grille.</translation>
  </message>
  <message>
   <source>Add Mader's correction as a band</source>
   <translation>Ajouter une bande pour la correction de Mader</translation>
  </message>
  <message>
   <source>Mader's form of the terrain term, for comparison. It is not part of the total.</source>
   <translation>Le terme de terrain sous la forme de Mader, pour comparaison. Il n’entre pas dans le total.</translation>
  </message>
  <message>
   <source>Height correction</source>
   <translation>Correction d’altitude</translation>
  </message>
  <message>
   <source>The sigma of c_total, s_total, and those of its terms.</source>
   <translation>L’écart-type de c_total, s_total, et ceux de ses termes.</translation>
  </message>
  <message>
   <source>Import a geoid grid</source>
   <translation>Importer une grille de géoïde</translation>
  </message>
  <message>
   <source>ISG,GRAVSOFT,ICGEM,gdf,GTX,BYN,xyz,quasigeoid,anomaly,convert</source>
   <translation>ISG,GRAVSOFT,ICGEM,gdf,GTX,BYN,xyz,quasi-géoïde,anomalie,convertir</translation>
  </message>
  <message>
   <source>Makes a GeoTIFF of a geoid or gravity grid that QGIS cannot open, or shows in the wrong place.
It reads ISG 1.0 and 2.0, GRAVSOFT, ICGEM .gdf, the text grids of NGS and GSI, tables of latitude, longitude and value, GTX, BYN, NGS .bin, netCDF, Surfer and GeoTIFF. Values are not resampled. Scaled integers become plain numbers, and longitudes from 180 to 360 become negative. The log says how the file was read.</source>
   <translation>Crée un GeoTIFF à partir d’une grille de géoïde ou de pesanteur que QGIS ne peut pas ouvrir, ou affiche au mauvais endroit.
Il lit ISG 1.0 et 2.0, GRAVSOFT, les .gdf de l’ICGEM, les grilles texte du NGS et du GSI, les tableaux de latitude, longitude et valeur, GTX, BYN, les .bin du NGS, netCDF, Surfer et GeoTIFF. Les valeurs ne sont pas rééchantillonnées. Les entiers à facteur d’échelle deviennent des nombres ordinaires, et les longitudes de 180 à 360 deviennent négatives. Le journal dit comment le fichier a été lu.</translation>
  </message>
  <message>
   <source>Grid file</source>
   <translation>Fichier de grille</translation>
  </message>
  <message>
   <source>In any of the formats listed.</source>
   <translation>Dans l’un des formats cités.</translation>
  </message>
  <message>
   <source>Columns of a plain text file</source>
   <translation>Colonnes d’un fichier texte brut</translation>
  </message>
  <message>
   <source>A heading decides, or a value beyond ±90. Failing both, latitude is taken to be first.</source>
   <translation>L’ordre est déduit de l’en-tête, ou d’une valeur au-delà de ±90. À défaut, la latitude est supposée venir en premier.</translation>
  </message>
  <message>
   <source>Find out</source>
   <translation>Détecter</translation>
  </message>
  <message>
   <source>Latitude, longitude, value</source>
   <translation>Latitude, longitude, valeur</translation>
  </message>
  <message>
   <source>Longitude, latitude, value</source>
   <translation>Longitude, latitude, valeur</translation>
  </message>
  <message>
   <source>The values are in</source>
   <translation>Unité des valeurs</translation>
  </message>
  <message>
   <source>For the band's unit and the legend. A unit that the file declares wins, and is converted.</source>
   <translation>Pour l’unité de la bande et la légende. Une unité déclarée par le fichier l’emporte, et est convertie.</translation>
  </message>
  <message>
   <source>Column of the values</source>
   <translation>Colonne des valeurs</translation>
  </message>
  <message>
   <source>A name, or a number from 1, for a table that has several beside the position.</source>
   <translation>Un nom, ou un numéro à partir de 1, pour un tableau qui en a plusieurs outre la position.</translation>
  </message>
  <message>
   <source>For a file that has none, and is not in degrees.</source>
   <translation>Pour un fichier qui n’en a pas et n’est pas en degrés.</translation>
  </message>
  <message>
   <source>Imported grid</source>
   <translation>Grille importée</translation>
  </message>
  <message>
   <source>A GeoTIFF with the band 'value'.</source>
   <translation>Un GeoTIFF avec la bande « value ».</translation>
  </message>
  <message>
   <source>{} x {} nodes, from {:g} to {:g} {}, over {}.</source>
   <translation>{} x {} nœuds, de {:g} à {:g} {}, sur {}.</translation>
  </message>
  <message>
   <source>The web address of a copy of {}. No other server is then contacted.</source>
   <translation>L’adresse web d’une copie de {}. Aucun autre serveur n’est alors contacté.</translation>
  </message>
  <message>
   <source>Mirror</source>
   <translation>Miroir</translation>
  </message>
  <message>
   <source>Downloads can go only through an HTTP proxy. Choose one under Settings &gt; Options &gt; Network.</source>
   <translation>Les téléchargements ne peuvent passer que par un proxy HTTP. Choisissez-en un dans Préférences &gt; Options &gt; Réseau.</translation>
  </message>
  <message>
   <source>Area of work</source>
   <translation>Zone de travail</translation>
  </message>
  <message>
   <source>The extent is empty. Take it from a layer that has features, or draw it on the map.</source>
   <translation>L’emprise est vide. Prenez celle d’une couche qui a des entités, ou dessinez-la sur la carte.</translation>
  </message>
  <message>
   <source>Observed gravity (mGal)</source>
   <translation>Pesanteur observée (mGal)</translation>
  </message>
  <message>
   <source>Gravity at each point. Where it is empty, it is predicted from the anomalies or the built-in model.</source>
   <translation>La pesanteur en chaque point. Là où elle manque, elle est prédite à partir des anomalies ou du modèle intégré.</translation>
  </message>
  <message>
   <source>Gravity anomalies (mGal)</source>
   <translation>Anomalies de pesanteur (mGal)</translation>
  </message>
  <message>
   <source>A grid to predict gravity from. Without it or the built-in model, normal gravity is a rough stand-in.</source>
   <translation>Une grille pour prédire la pesanteur. Sans elle ni le modèle intégré, la pesanteur normale sert d’approximation grossière.</translation>
  </message>
  <message>
   <source>The anomalies are</source>
   <translation>Type des anomalies</translation>
  </message>
  <message>
   <source>Free-air anomalies hold for the mean height of their cells. With a DEM, they are carried to each point's.</source>
   <translation>Les anomalies à l’air libre valent pour l’altitude moyenne de leur cellule. Avec un MNT, elles sont ramenées à l’altitude de chaque point.</translation>
  </message>
  <message>
   <source>Free-air</source>
   <translation>À l’air libre</translation>
  </message>
  <message>
   <source>Simple Bouguer</source>
   <translation>Bouguer simple</translation>
  </message>
  <message>
   <source>Height of the stations (m)</source>
   <translation>Altitude des stations (m)</translation>
  </message>
  <message>
   <source>Sigma of each station (mGal)</source>
   <translation>Écart-type de chaque station (mGal)</translation>
  </message>
  <message>
   <source>Left out where this is 0</source>
   <translation>Écartée si ce champ vaut 0</translation>
  </message>
  <message>
   <source>Choose the fields of '{}' that hold the gravity and the height.</source>
   <translation>Choisissez les champs de « {} » qui contiennent la pesanteur et l’altitude.</translation>
  </message>
  <message>
   <source>Of each station or cell on its own, where no field or band 'sigma' gives one.</source>
   <translation>Celui de chaque station ou cellule prise isolément, si aucun champ ni aucune bande « sigma » ne le donne.</translation>
  </message>
  <message>
   <source>Sigma of the anomalies (mGal)</source>
   <translation>Écart-type des anomalies (mGal)</translation>
  </message>
  <message>
   <source>Of its anomaly: a metre in height makes 0.2 mGal.</source>
   <translation>Celui de son anomalie : un mètre d’altitude représente 0,2 mGal.</translation>
  </message>
  <message>
   <source>Points in any CRS. For the output of 'Gravity anomalies at stations', leave the fields unset.</source>
   <translation>Points dans un SCR quelconque. Pour la sortie de « Anomalies de pesanteur aux stations », laissez les champs vides.</translation>
  </message>
  <message>
   <source>Gravity stations</source>
   <translation>Stations gravimétriques</translation>
  </message>
  <message>
   <source>In the IGSN71 or an absolute datum. Small values are taken as free-air anomalies.</source>
   <translation>Dans le système IGSN71 ou une référence absolue. Les petites valeurs sont prises pour des anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>Above sea level. At sea, 0 or minus the water's depth.</source>
   <translation>Au-dessus du niveau de la mer. En mer, 0 ou la profondeur d’eau en négatif.</translation>
  </message>
  <message>
   <source>'{}' has been checked before: its field 'used' says which stations count, whatever the limit.</source>
   <translation>« {} » a déjà été contrôlée : son champ « used » indique les stations retenues, quel que soit le seuil.</translation>
  </message>
  <message>
   <source>Stations with a larger leave-one-out misfit to their neighbours are left out. 0 keeps them all.</source>
   <translation>Les stations dont l’écart de validation croisée avec leurs voisines est plus grand sont écartées. 0 les conserve toutes.</translation>
  </message>
  <message>
   <source>Outliers lie beyond (sigmas)</source>
   <translation>Seuil des valeurs aberrantes (écarts-types)</translation>
  </message>
  <message>
   <source>Find out, and say so</source>
   <translation>Le déterminer, et l’indiquer</translation>
  </message>
  <message>
   <source>Dry land</source>
   <translation>La terre ferme</translation>
  </message>
  <message>
   <source>The sea, with the stations on a ship</source>
   <translation>La mer, avec les stations sur un navire</translation>
  </message>
  <message>
   <source>The sea, with the stations on its floor</source>
   <translation>La mer, avec les stations au fond</translation>
  </message>
  <message>
   <source>For the stations with a negative height, which at sea is the water's depth, and for the DEM's low ground.</source>
   <translation>Pour les stations d’altitude négative, qui en mer est la profondeur d’eau, et pour les terrains bas du MNT.</translation>
  </message>
  <message>
   <source>On the ground's surface: a raster, or a file in any format of 'Import a geoid grid'.</source>
   <translation>À la surface du sol : un raster, ou un fichier dans l’un des formats de « Importer une grille de géoïde ».</translation>
  </message>
  <message>
   <source>Find out from the DEM</source>
   <translation>À déterminer d’après le MNT</translation>
  </message>
  <message>
   <source>Means over the cells</source>
   <translation>Des moyennes sur les cellules</translation>
  </message>
  <message>
   <source>Points at the cell centres</source>
   <translation>Ponctuelles, au centre des cellules</translation>
  </message>
  <message>
   <source>Means get the mean effects of the terrain. In mountains the two differ by tens of milligals.</source>
   <translation>Les moyennes reçoivent les effets moyens du terrain. En montagne, les deux diffèrent de dizaines de milligals.</translation>
  </message>
  <message>
   <source>The grid's values are</source>
   <translation>Les valeurs de la grille sont</translation>
  </message>
  <message>
   <source>Or a grid of free-air anomalies (mGal)</source>
   <translation>Ou une grille d’anomalies à l’air libre (mGal)</translation>
  </message>
  <message>
   <source>Give gravity stations, or a grid of free-air anomalies.</source>
   <translation>Fournissez des stations gravimétriques, ou une grille d’anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>Kriging</source>
   <translation>Krigeage</translation>
  </message>
  <message>
   <source>Inverse distance squared</source>
   <translation>Inverse du carré de la distance</translation>
  </message>
  <message>
   <source>Inverse distance cubed</source>
   <translation>Inverse du cube de la distance</translation>
  </message>
  <message>
   <source>Of the no-topography anomalies. Kriging fits its covariance to them, and is the most exact.</source>
   <translation>Celle des anomalies sans topographie. Le krigeage y ajuste sa covariance ; c’est la méthode la plus exacte.</translation>
  </message>
  <message>
   <source>Gridding</source>
   <translation>Interpolation</translation>
  </message>
  <message>
   <source>0.87 mGal at sea level. Turn it off if your anomalies already have it.</source>
   <translation>0,87 mGal au niveau de la mer. Décochez si vos anomalies la comprennent déjà.</translation>
  </message>
  <message>
   <source>Correct for the atmosphere</source>
   <translation>Appliquer la correction atmosphérique</translation>
  </message>
  <message>
   <source>Tikhonov</source>
   <translation>Tikhonov</translation>
  </message>
  <message>
   <source>Jacobi, with Kingdon's tolerance</source>
   <translation>Jacobi, avec la tolérance de Kingdon</translation>
  </message>
  <message>
   <source>Krylov, to the noise</source>
   <translation>Krylov, jusqu’au niveau du bruit</translation>
  </message>
  <message>
   <source>Least squares</source>
   <translation>Moindres carrés</translation>
  </message>
  <message>
   <source>Least squares weighs the data by their sigmas, and takes scattered points at their own heights.</source>
   <translation>Les moindres carrés pondèrent les données selon leurs écarts-types, et prennent les points épars à leur propre altitude.</translation>
  </message>
  <message>
   <source>Noise, for Jacobi and Krylov (mGal)</source>
   <translation>Bruit, pour Jacobi et Krylov (mGal)</translation>
  </message>
  <message>
   <source>Jacobi: the data's precision, by default 0.005. Krylov: the misfit to stop at, by default from the grid.</source>
   <translation>Jacobi : la précision des données, par défaut 0.005. Krylov : l’écart auquel s’arrêter, par défaut déduit de la grille.</translation>
  </message>
  <message>
   <source>Regularisation parameter, for Tikhonov and least squares</source>
   <translation>Paramètre de régularisation, pour Tikhonov et les moindres carrés</translation>
  </message>
  <message>
   <source>0.01 continues wavelengths over four times the height in full. 0 gives the exact, noisy solution.</source>
   <translation>0.01 prolonge entièrement les longueurs d’onde supérieures à quatre fois l’altitude. 0 donne la solution exacte, bruitée.</translation>
  </message>
  <message>
   <source>By default 1′ (0.0166666667), or that of a grid of anomalies. Ten times the cells take ten times as long.</source>
   <translation>Par défaut 1′ (0.0166666667), ou celle de la grille d’anomalies. Dix fois plus de cellules prennent dix fois plus de temps.</translation>
  </message>
  <message>
   <source>Cell size of the integrals (degrees)</source>
   <translation>Taille de cellule des intégrales (degrés)</translation>
  </message>
  <message>
   <source>By default, that of the gravity data, as far as the DEM covers it.</source>
   <translation>Par défaut, celle des données de pesanteur, dans les limites du MNT.</translation>
  </message>
  <message>
   <source>Of the output alone. By default about that of the integrals: 1′, or 2000 m.</source>
   <translation>Pour la sortie seulement. Par défaut, à peu près celle des intégrales : 1′, ou 2000 m.</translation>
  </message>
  <message>
   <source>Vaníček-Kleusberg</source>
   <translation>Vaníček-Kleusberg</translation>
  </message>
  <message>
   <source>Stokes</source>
   <translation>Stokes</translation>
  </message>
  <message>
   <source>Spheroidal (Wong-Gore)</source>
   <translation>Sphéroïdal (Wong-Gore)</translation>
  </message>
  <message>
   <source>Meissl</source>
   <translation>Meissl</translation>
  </message>
  <message>
   <source>Featherstone</source>
   <translation>Featherstone</translation>
  </message>
  <message>
   <source>The first leaves the least to the far zone.</source>
   <translation>Le premier est celui qui laisse le moins à la zone lointaine.</translation>
  </message>
  <message>
   <source>Kernel</source>
   <translation>Noyau</translation>
  </message>
  <message>
   <source>Choose the degree and the cap from the errors</source>
   <translation>Choisir le degré et la calotte d’après les erreurs</translation>
  </message>
  <message>
   <source>Each wavelength comes from the model or from your gravity, whichever is better. It needs no benchmarks. If you set a degree, a cap or a kernel, or turn this off, those that are not set are 160, 0.75° and Vaníček-Kleusberg.</source>
   <translation>Chaque longueur d’onde vient du modèle ou de votre pesanteur, selon le meilleur des deux. Aucun repère n’est nécessaire. Si vous fixez un degré, une calotte ou un noyau, ou décochez cette option, ceux qui ne sont pas fixés valent 160, 0,75° et Vaníček-Kleusberg.</translation>
  </message>
  <message>
   <source>Reference degree</source>
   <translation>Degré de référence</translation>
  </message>
  <message>
   <source>The model gives the wavelengths up to it, and your gravity the shorter ones. 160 is usual.</source>
   <translation>Le modèle fournit les longueurs d’onde jusqu’à ce degré, et vos données de pesanteur les plus courtes. 160 est usuel.</translation>
  </message>
  <message>
   <source>Radius of the cap (degrees)</source>
   <translation>Rayon de la calotte (degrés)</translation>
  </message>
  <message>
   <source>How far around each cell gravity is integrated. The data should reach so far beyond the extent.</source>
   <translation>Distance jusqu’à laquelle la pesanteur est intégrée autour de chaque cellule. Les données devraient dépasser l’emprise d’autant.</translation>
  </message>
  <message>
   <source>You set a degree, a cap or a kernel, so they were not chosen from the errors.</source>
   <translation>Vous avez fixé un degré, une calotte ou un noyau : ils n’ont donc pas été choisis d’après les erreurs.</translation>
  </message>
  <message>
   <source>Rock name</source>
   <translation>Nom de la roche</translation>
  </message>
  <message>
   <source>Its standard deviation (kg/m³)</source>
   <translation>Son écart-type (kg/m³)</translation>
  </message>
  <message>
   <source>Choose the field of '{}' that has the densities, or the rock names.</source>
   <translation>Choisissez le champ de « {} » qui contient les densités, ou les noms des roches.</translation>
  </message>
  <message>
   <source>The units are read from the fields: {}.</source>
   <translation>Les unités lithologiques sont lues dans les champs : {}.</translation>
  </message>
  <message>
   <source>A name, or a wording such as 'sandstone with minor shale'.</source>
   <translation>Un nom, ou un libellé tel que « grès et localement argilites ».</translation>
  </message>
  <message>
   <source>Where it is filled in, it wins over the rock name.</source>
   <translation>Si elle est renseignée, elle l’emporte sur le nom de la roche.</translation>
  </message>
  <message>
   <source>Tables (*.csv *.tsv *.txt *.xlsx *.ods *.gpkg)</source>
   <translation>Tables (*.csv *.tsv *.txt *.xlsx *.ods *.gpkg)</translation>
  </message>
  <message>
   <source>Your own rock table</source>
   <translation>Votre propre table de roches</translation>
  </message>
  <message>
   <source>'{}' cannot be opened as a table.</source>
   <translation>Impossible d’ouvrir « {} » comme table.</translation>
  </message>
  <message>
   <source>Rock</source>
   <translation>Roche</translation>
  </message>
  <message>
   <source>or contrast (kg/m³)</source>
   <translation>ou contraste (kg/m³)</translation>
  </message>
  <message>
   <source>Top: height (m)</source>
   <translation>Toit : altitude (m)</translation>
  </message>
  <message>
   <source>or depth (m)</source>
   <translation>ou profondeur (m)</translation>
  </message>
  <message>
   <source>Bottom: height (m)</source>
   <translation>Base : altitude (m)</translation>
  </message>
  <message>
   <source>or its depth (m)</source>
   <translation>ou sa profondeur (m)</translation>
  </message>
  <message>
   <source>Dip (°)</source>
   <translation>Pendage (°)</translation>
  </message>
  <message>
   <source>Dip direction (°)</source>
   <translation>Azimut du pendage (°)</translation>
  </message>
  <message>
   <source>Choose the field of '{}' that has the bodies' density, or their contrast.</source>
   <translation>Choisissez le champ de « {} » qui contient la densité des corps, ou leur contraste.</translation>
  </message>
  <message>
   <source>The bodies are read from the fields: {}.</source>
   <translation>Les corps sont lus dans les champs : {}.</translation>
  </message>
  <message>
   <source>'{name}' has no bodies, or none is selected.</source>
   <translation>« {name} » ne contient aucun corps, ou aucun n’est sélectionné.</translation>
  </message>
  <message>
   <source>The bodies in '{}' have no field 'density' or 'contrast'. Choose their fields in 'Build a density model' (orthogeoid:builddensitymodel), and give its bodies here.</source>
   <translation>Les corps de « {} » n’ont pas de champ « density » ni « contrast ». Choisissez leurs champs dans « Construire un modèle de densité » (orthogeoid:builddensitymodel), et donnez ici les corps obtenus.</translation>
  </message>
  <message>
   <source>A raster in kg/m³ or g/cm³, the result of 'Build a density model', or polygons with a field 'density' or 'rock'. It holds from the geoid to the surface. Outside it, the density is 2670 kg/m³.</source>
   <translation>Un raster en kg/m³ ou en g/cm³, le résultat de « Construire un modèle de densité », ou des polygones avec un champ « density » ou « rock ». La densité vaut du géoïde à la surface. En dehors, elle est de 2670 kg/m³.</translation>
  </message>
  <message>
   <source>'{name}' has the fields of 3D bodies, whose tops and bottoms would be ignored in a density model. Give it as the 3D bodies.</source>
   <translation>« {name} » a les champs de corps 3D, dont le toit et la base seraient ignorés dans un modèle de densité. Donnez cette couche comme corps 3D.</translation>
  </message>
  <message>
   <source>The rock units in '{}' have no field 'density', 'rock' or 'lithology'. Choose their fields in 'Build a density model' (orthogeoid:builddensitymodel), and give its result here.</source>
   <translation>Les unités lithologiques de « {} » n’ont pas de champ « density », « rock » ni « lithology ». Choisissez leurs champs dans « Construire un modèle de densité » (orthogeoid:builddensitymodel), et donnez ici le résultat.</translation>
  </message>
  <message>
   <source>Constant density</source>
   <translation>Une densité constante</translation>
  </message>
  <message>
   <source>The lateral model</source>
   <translation>Le modèle latéral</translation>
  </message>
  <message>
   <source>The column mean</source>
   <translation>La moyenne de la colonne</translation>
  </message>
  <message>
   <source>Heights above sea level in metres, in any CRS. It should reach 20 km or more beyond the area of work.</source>
   <translation>Altitudes au-dessus du niveau de la mer, en mètres, dans un SCR quelconque. Il devrait dépasser la zone de travail de 20 km ou plus.</translation>
  </message>
  <message>
   <source>A coarser DEM in metres, used around the DEM and in its voids.</source>
   <translation>Un MNT moins fin, en mètres, utilisé autour du MNT et dans ses lacunes.</translation>
  </message>
  <message>
   <source>Regional DEM</source>
   <translation>MNT régional</translation>
  </message>
  <message>
   <source>Use the built-in world relief beyond the DEMs</source>
   <translation>Utiliser le relief mondial intégré au-delà des MNT</translation>
  </message>
  <message>
   <source>The land heights of ETOPO5, at 5′. Without them the rest of the Earth is at sea level.</source>
   <translation>Les altitudes terrestres d’ETOPO5, à 5′. Sans elles, le reste de la Terre est au niveau de la mer.</translation>
  </message>
  <message>
   <source>Outlines of buried bodies, from 'New 3D body layer' or 'Build a density model'. They are clipped to the space between the geoid and the surface.</source>
   <translation>Contours de corps enfouis, issus de « Nouvelle couche de corps 3D » ou de « Construire un modèle de densité ». Ils sont limités à l’espace compris entre le géoïde et la surface.</translation>
  </message>
  <message>
   <source>Show what 3D adds to</source>
   <translation>Référence pour l’apport de la 3D</translation>
  </message>
  <message>
   <source>The 2D model that the 3D one is compared with: 2670 kg/m³, the density raster, or the 3D model's own mean from the geoid to the surface. Totals do not depend on it.</source>
   <translation>Le modèle 2D auquel le modèle 3D est comparé : 2670 kg/m³, le raster de densité, ou la moyenne du modèle 3D lui-même entre le géoïde et la surface. Les totaux n’en dépendent pas.</translation>
  </message>
  <message>
   <source>Without a DEM, the densities and the regional DEM are not used.</source>
   <translation>Sans MNT, les densités et le MNT régional ne sont pas utilisés.</translation>
  </message>
  <message>
   <source>Reading the DEM…</source>
   <translation>Lecture du MNT…</translation>
  </message>
  <message>
   <source>No-topography gravity disturbance (mGal)</source>
   <translation>Perturbation de pesanteur sans topographie (mGal)</translation>
  </message>
  <message>
   <source>The gravity of the masses below the geoid minus normal gravity, on the geoid. It gives the term c_nt.</source>
   <translation>La pesanteur des masses situées sous le géoïde moins la pesanteur normale, sur le géoïde. Elle donne le terme c_nt.</translation>
  </message>
  <message>
   <source>Sigma of the DEM (m)</source>
   <translation>Écart-type du MNT (m)</translation>
  </message>
  <message>
   <source>About 5 for SRTM, 2 for Copernicus, 0.2 for lidar.</source>
   <translation>Environ 5 pour SRTM, 2 pour Copernicus, 0.2 pour le lidar.</translation>
  </message>
  <message>
   <source>Correlation length of the DEM's errors (m)</source>
   <translation>Longueur de corrélation des erreurs du MNT (m)</translation>
  </message>
  <message>
   <source>The distance at which their correlation is down to 0.37. With 0, the cells are independent.</source>
   <translation>La distance à laquelle leur corrélation tombe à 0,37. Avec 0, les cellules sont indépendantes.</translation>
  </message>
  <message>
   <source>Sigma of the density (kg/m³)</source>
   <translation>Écart-type de la densité (kg/m³)</translation>
  </message>
  <message>
   <source>The error is the same throughout a rock unit. A band 'sigma' in the density raster takes its place.</source>
   <translation>Il est le même dans toute une unité lithologique. Une bande « sigma » du raster de densité le remplace.</translation>
  </message>
  <message>
   <source>Sigma of the disturbance (mGal)</source>
   <translation>Écart-type de la perturbation (mGal)</translation>
  </message>
  <message>
   <source>Of each cell on its own. A band 'sigma' in the disturbance takes its place.</source>
   <translation>Celui de chaque cellule prise isolément. Une bande « sigma » de la perturbation le remplace.</translation>
  </message>
  <message>
   <source>The points are on the ground</source>
   <translation>Les points sont au sol</translation>
  </message>
  <message>
   <source>A benchmark rarely lies exactly on the DEM, so the ground's effect is taken on the DEM's surface. Turn this off for towers, tunnels and aircraft, whose heights are to be taken literally.</source>
   <translation>Un repère est rarement exactement sur le MNT : l’effet du terrain est donc calculé à la surface du MNT. Décochez pour les tours, les tunnels et les avions, dont les altitudes sont à prendre telles quelles.</translation>
  </message>
  <message>
   <source>Flag points further off the DEM than (m)</source>
   <translation>Signaler les points qui s’écartent du MNT de plus de (m)</translation>
  </message>
  <message>
   <source>Such points get a result, and a remark in the field 'status'.</source>
   <translation>Ces points reçoivent un résultat, et une remarque dans le champ « status ».</translation>
  </message>
  <message>
   <source>The finest cell of Stokes's integral. By default it is halved until the result settles to 1 % of its peak.</source>
   <translation>La plus petite cellule de l’intégrale de Stokes. Par défaut, le pas est divisé par deux jusqu’à ce que le résultat se stabilise à 1 % de son maximum.</translation>
  </message>
  <message>
   <source>Integration step (m)</source>
   <translation>Pas d’intégration (m)</translation>
  </message>
  <message>
   <source>Geopotential number (m²/s²)</source>
   <translation>Cote géopotentielle (m²/s²)</translation>
  </message>
  <message>
   <source>Dynamic</source>
   <translation>Dynamique</translation>
  </message>
  <message>
   <source>Helmert orthometric</source>
   <translation>Orthométrique de Helmert</translation>
  </message>
  <message>
   <source>Mader orthometric</source>
   <translation>Orthométrique de Mader</translation>
  </message>
  <message>
   <source>Niethammer orthometric</source>
   <translation>Orthométrique de Niethammer</translation>
  </message>
  <message>
   <source>Rigorous orthometric</source>
   <translation>Orthométrique rigoureuse</translation>
  </message>
  <message>
   <source>Ellipsoidal</source>
   <translation>Ellipsoïdale</translation>
  </message>
  <message>
   <source>{} is taken as {}, as its name or its layer declares.</source>
   <translation>{} est lu comme : {}, d’après son nom ou sa couche.</translation>
  </message>
  <message>
   <source>{field} was taken as {taken}, but its name or its layer's CRS says {found}. Check which it holds.</source>
   <translation>{field} a été lu comme : {taken}. Or son nom ou le SCR de sa couche indique : {found}. Vérifiez son contenu.</translation>
  </message>
  <message>
   <source>the input may hold {found}</source>
   <translation>l'entrée contient peut-être : {found}</translation>
  </message>
  <message>
   <source>The heights of '{name}' were converted from feet. All results are in metres.</source>
   <translation>Les altitudes de « {name} », en pieds, ont été converties. Tous les résultats sont en mètres.</translation>
  </message>
  <message>
   <source>The CRS of '{name}' is in feet, but gives no unit for heights, so they were taken as metres. Set the unit of the heights under Advanced, to feet or to metres.</source>
   <translation>Le SCR de '{name}' est en pieds, mais ne donne pas d'unité pour les altitudes, qui ont donc été lues en mètres. Réglez l'unité des altitudes dans les paramètres avancés, sur les pieds ou les mètres.</translation>
  </message>
  <message>
   <source>the CRS is in feet: the height was taken as metres</source>
   <translation>le SCR est en pieds : l'altitude a été lue en mètres</translation>
  </message>
  <message>
   <source>Height above the geoid, in metres. Numbers stored as text are read too.</source>
   <translation>Altitude au-dessus du géoïde, en mètres. Les nombres stockés sous forme de texte sont aussi lus.</translation>
  </message>
  <message>
   <source>The heights are read from the points' Z.</source>
   <translation>Les altitudes sont lues dans le Z des points.</translation>
  </message>
  <message>
   <source>Of the ellipsoidal minus the levelled height, for weights.</source>
   <translation>Celui de la hauteur ellipsoïdale moins l’altitude nivelée, pour les poids.</translation>
  </message>
  <message>
   <source>Or ellipsoidal minus levelled height (m)</source>
   <translation>Ou hauteur ellipsoïdale moins altitude nivelée (m)</translation>
  </message>
  <message>
   <source>If you have only the difference.</source>
   <translation>Si vous n’avez que la différence.</translation>
  </message>
  <message>
   <source>The differences are read from the field '{}'.</source>
   <translation>Les différences sont lues dans le champ « {} ».</translation>
  </message>
  <message>
   <source>Choose the fields of the ellipsoidal and the levelled height, or else the field of their difference.</source>
   <translation>Choisissez les champs de la hauteur ellipsoïdale et de l’altitude nivelée, ou bien le champ de leur différence.</translation>
  </message>
  <message>
   <source>'{name}' declares that it gives {own}, but was taken to give {taken}. In mountains they differ by decimetres. Choose the kind of model that it is.</source>
   <translation>'{name}' déclare donner : {own}. Or il a été pris comme donnant : {taken}. En montagne, l'écart atteint plusieurs décimètres. Choisissez le bon type de modèle.</translation>
  </message>
  <message>
   <source>the geoid model is for {own}</source>
   <translation>le modèle de géoïde donne : {own}</translation>
  </message>
  <message>
   <source>A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, the built-in EGM2008.</source>
   <translation>Un raster, un fichier dans l’un des formats de « Importer une grille de géoïde », ou un modèle global (.gfc). Par défaut, EGM2008 intégré.</translation>
  </message>
  <message>
   <source>A geoid, for Helmert heights</source>
   <translation>Un géoïde, pour les altitudes de Helmert</translation>
  </message>
  <message>
   <source>A quasigeoid, for normal heights</source>
   <translation>Un quasi-géoïde, pour les altitudes normales</translation>
  </message>
  <message>
   <source>A geoid, for rigorous heights</source>
   <translation>Un géoïde, pour les altitudes rigoureuses</translation>
  </message>
  <message>
   <source>By default a quasigeoid if its file says so, and else the first choice.</source>
   <translation>Par défaut un quasi-géoïde si son fichier l’indique, sinon le premier choix.</translation>
  </message>
  <message>
   <source>A geoid</source>
   <translation>Un géoïde</translation>
  </message>
  <message>
   <source>A quasigeoid</source>
   <translation>Un quasi-géoïde</translation>
  </message>
  <message>
   <source>'{}' is taken as a quasigeoid, as it declares.</source>
   <translation>« {} » est pris pour un quasi-géoïde, comme il le déclare.</translation>
  </message>
  <message>
   <source>'{}' has no field '{}'. Its fields are: {}.</source>
   <translation>« {} » n’a pas de champ « {} ». Ses champs sont : {}.</translation>
  </message>
  <message>
   <source>The field '{}' of '{}'</source>
   <translation>Le champ « {} » de « {} »</translation>
  </message>
  <message>
   <source>feature {}</source>
   <translation>l’entité {}</translation>
  </message>
  <message>
   <source>'{}' has {:,} features; the limit is {:,}. Select a part of them, or split the layer.</source>
   <translation>« {} » compte {:,} entités ; la limite est de {:,}. Sélectionnez-en une partie, ou scindez la couche.</translation>
  </message>
  <message>
   <source>'{}' is not a polygon layer.</source>
   <translation>« {} » n’est pas une couche de polygones.</translation>
  </message>
  <message>
   <source>'{}' is not a point layer. Load a table with 'Add Delimited Text Layer' to give it points.</source>
   <translation>« {} » n’est pas une couche de points. Chargez la table avec « Ajouter une couche de texte délimité » pour en faire des points.</translation>
  </message>
  <message>
   <source>'{}' has no coordinate reference system (CRS). Assign the CRS that it was made in.</source>
   <translation>« {} » n’a pas de système de coordonnées de référence (SCR). Attribuez-lui son SCR d’origine.</translation>
  </message>
  <message>
   <source>Points in any CRS. Every row is kept in the output.</source>
   <translation>Points dans un SCR quelconque. Toutes les lignes de la table sont conservées en sortie.</translation>
  </message>
  <message>
   <source>'{}' has no points, or none is selected.</source>
   <translation>« {} » ne contient aucun point, ou aucun n’est sélectionné.</translation>
  </message>
  <message>
   <source>{count} features of '{name}' have several points, and so no one position. Split them with 'Multipart to singleparts'.</source>
   <translation>{count} entités de « {name} » ont plusieurs points, et donc pas de position unique. Séparez-les avec « De morceaux multiples à morceaux uniques ».</translation>
  </message>
  <message>
   <source>EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does.</source>
   <translation>EGM2008, avec le terrain du MNT, donne le terme c_nt partout où aucune perturbation ne le donne.</translation>
  </message>
  <message>
   <source>Use the built-in global model</source>
   <translation>Utiliser le modèle global intégré</translation>
  </message>
  <message>
   <source>EGM2008, with the terrain of the DEM if there is one, gives whatever you do not: gravity, a quasigeoid for ellipsoidal heights, and the term c_nt.</source>
   <translation>EGM2008, avec le terrain du MNT s’il y en a un, donne ce que vous ne fournissez pas : la pesanteur, un quasi-géoïde pour les hauteurs ellipsoïdales, et le terme c_nt.</translation>
  </message>
  <message>
   <source>A .gfc file as the ICGEM service publishes it, packed or not.</source>
   <translation>Un fichier .gfc tel que le publie le service ICGEM, compressé ou non.</translation>
  </message>
  <message>
   <source>By default, the built-in EGM2008.</source>
   <translation>Par défaut, EGM2008 intégré.</translation>
  </message>
  <message>
   <source>Geopotential models (*.gfc *.gz *.zip *.bz2);;All files (*.*)</source>
   <translation>Modèles de géopotentiel (*.gfc *.gz *.zip *.bz2);;Tous les fichiers (*.*)</translation>
  </message>
  <message>
   <source>EGM2008 with the DEM's terrain, if you give no file.</source>
   <translation>EGM2008 avec le terrain du MNT, si vous ne donnez pas de fichier.</translation>
  </message>
  <message>
   <source>Highest degree of the model</source>
   <translation>Degré maximal du modèle</translation>
  </message>
  <message>
   <source>By default, all that it has. Degree 360 resolves about 55 km, and 2190 about 9 km.</source>
   <translation>Par défaut, tous ses degrés. Le degré 360 donne une résolution d’environ 55 km, et 2190 d’environ 9 km.</translation>
  </message>
  <message>
   <source>Date of a time-variable model</source>
   <translation>Date, pour un modèle variable dans le temps</translation>
  </message>
  <message>
   <source>Such as 2020-06-30. By default, the model's own epoch.</source>
   <translation>Par exemple 2020-06-30. Par défaut, l’époque du modèle.</translation>
  </message>
  <message>
   <source>Ellipsoid</source>
   <translation>Ellipsoïde</translation>
  </message>
  <message>
   <source>It gives the normal field. The ellipsoids differ in GM, which moves a geoid by 0.93 m.</source>
   <translation>Il définit le champ normal. Les GM des ellipsoïdes diffèrent, ce qui déplace un géoïde de 0,93 m.</translation>
  </message>
  <message>
   <source>Lowest degree</source>
   <translation>Degré minimal</translation>
  </message>
  <message>
   <source>Below it, the normal field takes the model's place. Above 0, there is no zero-degree term.</source>
   <translation>En dessous, le champ normal remplace le modèle. S’il est supérieur à 0, il n’y a pas de terme de degré zéro.</translation>
  </message>
  <message>
   <source>As the model</source>
   <translation>Celui du modèle</translation>
  </message>
  <message>
   <source>Tide-free</source>
   <translation>Sans marée</translation>
  </message>
  <message>
   <source>Zero tide</source>
   <translation>Marée zéro</translation>
  </message>
  <message>
   <source>Mean tide</source>
   <translation>Marée moyenne</translation>
  </message>
  <message>
   <source>Tide system</source>
   <translation>Système de marée</translation>
  </message>
  <message>
   <source>How the result treats the permanent tide. The systems differ by up to 26 cm in the geoid.</source>
   <translation>La façon dont le résultat traite la marée permanente. L’écart entre les systèmes atteint 26 cm sur le géoïde.</translation>
  </message>
  <message>
   <source>Include the zero-degree term</source>
   <translation>Inclure le terme de degré zéro</translation>
  </message>
  <message>
   <source>From the differences between the Earth's GM and W0 and the ellipsoid's. For GRS80 it is about −0.41 m.</source>
   <translation>Il vient des écarts entre le GM et le W0 de la Terre et ceux de l’ellipsoïde. Pour GRS80, il vaut environ −0,41 m.</translation>
  </message>
  <message>
   <source>Potential of the geoid, W0 (m²/s²)</source>
   <translation>Potentiel du géoïde, W0 (m²/s²)</translation>
  </message>
  <message>
   <source>By default, that of NGA's EGM2008 heights. The International Height Reference System has 62636853.4. The ICGEM service takes the ellipsoid's own: 62636860.85 for GRS80, and 62636851.7146 for WGS84.</source>
   <translation>Par défaut, celui des altitudes EGM2008 de la NGA. Le Système international de référence des altitudes a 62636853.4. Le service ICGEM prend celui de l’ellipsoïde : 62636860.85 pour GRS80, et 62636851.7146 pour WGS84.</translation>
  </message>
  <message>
   <source>Functionals</source>
   <translation>Fonctionnelles</translation>
  </message>
  <message>
   <source>Each gives a field or a band, of the name after the colon. The map shows the first.</source>
   <translation>Chacune donne un champ ou une bande, dont le nom suit les deux-points. La carte montre la première.</translation>
  </message>
  <message>
   <source>Geoid, with the topographic term</source>
   <translation>Géoïde, avec le terme topographique</translation>
  </message>
  <message>
   <source>Gravity disturbance, spherical approximation</source>
   <translation>Perturbation de pesanteur, approximation sphérique</translation>
  </message>
  <message>
   <source>Gravity anomaly, modern (Molodensky)</source>
   <translation>Anomalie de pesanteur, moderne (Molodensky)</translation>
  </message>
  <message>
   <source>Gravity anomaly, classical</source>
   <translation>Anomalie de pesanteur, classique</translation>
  </message>
  <message>
   <source>Gravity anomaly, spherical approximation</source>
   <translation>Anomalie de pesanteur, approximation sphérique</translation>
  </message>
  <message>
   <source>Bouguer anomaly, simple</source>
   <translation>Anomalie de Bouguer, simple</translation>
  </message>
  <message>
   <source>Topography-reduced anomaly</source>
   <translation>Anomalie réduite de la topographie</translation>
  </message>
  <message>
   <source>Gravitational potential</source>
   <translation>Potentiel gravitationnel</translation>
  </message>
  <message>
   <source>Gravitational potential on the ellipsoid</source>
   <translation>Potentiel gravitationnel sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Deflection of the vertical, north-south</source>
   <translation>Déviation de la verticale, nord-sud</translation>
  </message>
  <message>
   <source>Deflection of the vertical, east-west</source>
   <translation>Déviation de la verticale, est-ouest</translation>
  </message>
  <message>
   <source>Deflection of the vertical, total</source>
   <translation>Déviation de la verticale, totale</translation>
  </message>
  <message>
   <source>Second radial derivative on the ellipsoid</source>
   <translation>Dérivée radiale seconde sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Height anomaly, linear approximation</source>
   <translation>Anomalie d’altitude, approximation linéaire</translation>
  </message>
  <message>
   <source>Commission error of the height anomaly</source>
   <translation>Erreur de commission de l’anomalie d’altitude</translation>
  </message>
  <message>
   <source>Commission error of the gravity anomaly</source>
   <translation>Erreur de commission de l’anomalie de pesanteur</translation>
  </message>
  <message>
   <source>Residual terrain modelling, if there is a DEM, for the geoid and for what depends on height. It adds the sigmas s_geoid, s_zeta and s_gravity. In mountains, gravity is then four times as exact.</source>
   <translation>Modélisation du terrain résiduel, s’il y a un MNT, pour le géoïde et pour ce qui dépend de l’altitude. Elle ajoute les écarts-types s_geoid, s_zeta et s_gravity. En montagne, la pesanteur est alors quatre fois plus exacte.</translation>
  </message>
  <message>
   <source>Add the terrain that the model is too coarse to hold</source>
   <translation>Ajouter le terrain trop fin pour le modèle</translation>
  </message>
  <message>
   <source>The first is what the ICGEM service does. The second adds detail that the model's own field lacks. Where the terrain is added, the geoid takes the DEM whichever you choose.</source>
   <translation>Le premier choix est celui du service ICGEM. Le second ajoute des détails absents du champ du modèle. Là où le terrain est ajouté, le géoïde prend le MNT quel que soit votre choix.</translation>
  </message>
  <message>
   <source>Topography for geoid and anom_bg</source>
   <translation>Topographie pour geoid et anom_bg</translation>
  </message>
  <message>
   <source>The world relief, as smooth as the model</source>
   <translation>Le relief mondial, aussi lisse que le modèle</translation>
  </message>
  <message>
   <source>ICGEM,gfc,EGM2008,spherical harmonics,geoid,gravity,anomaly,deflection</source>
   <translation>ICGEM,gfc,EGM2008,harmoniques sphériques,géoïde,pesanteur,anomalie,déviation</translation>
  </message>
  <message>
   <source>'{}' is {:g}, which cannot be computed with.</source>
   <translation>« {} » vaut {:g}, ce qui ne permet aucun calcul.</translation>
  </message>
  <message>
   <source>Unit of the DEM's heights</source>
   <translation>Unité des altitudes du MNT</translation>
  </message>
  <message>
   <source>Unit of the points' heights</source>
   <translation>Unité des altitudes des points</translation>
  </message>
  <message>
   <source>Unit of the stations' heights</source>
   <translation>Unité des altitudes des stations</translation>
  </message>
  <message>
   <source>As the layer declares, or else metres</source>
   <translation>Celle que déclare la couche, sinon mètres</translation>
  </message>
  <message>
   <source>Metres</source>
   <translation>Mètres</translation>
  </message>
  <message>
   <source>Feet</source>
   <translation>Pieds</translation>
  </message>
  <message>
   <source>US survey feet</source>
   <translation>Pieds d’arpentage américains</translation>
  </message>
  <message>
   <source>A vertical CRS declares it. Results are always in metres.</source>
   <translation>Un SCR vertical la déclare. Les résultats sont toujours en mètres.</translation>
  </message>
  <message>
   <source>'{}' must be numbers separated by commas, not '{}'.</source>
   <translation>« {} » doit contenir des nombres séparés par des virgules, et non « {} ».</translation>
  </message>
  <message>
   <source>'{}' unpacks to {:.1f} GB; the limit is {:g} GB. Save only the sheet that you need, as CSV.</source>
   <translation>« {} » occupe {:.1f} Go une fois décompressé ; la limite est de {:g} Go. Enregistrez en CSV la seule feuille utile.</translation>
  </message>
  <message>
   <source>'{}' is no CRS that QGIS knows.</source>
   <translation>« {} » n’est pas un SCR connu de QGIS.</translation>
  </message>
  <message>
   <source>Such as cp1250 or shift_jis. By default Unicode, or else Western European.</source>
   <translation>Par exemple cp1250 ou shift_jis. Par défaut Unicode, sinon Europe occidentale.</translation>
  </message>
  <message>
   <source>Its address, such as tcp://host:8786, to compute on a cluster. By default, this machine's cores do.</source>
   <translation>Son adresse, par exemple tcp://host:8786, pour calculer sur un cluster. Par défaut, le calcul se fait sur les cœurs de cette machine.</translation>
  </message>
  <message>
   <source>Dask scheduler</source>
   <translation>Ordonnanceur Dask</translation>
  </message>
  <message>
   <source>The DEM '{name}' declares ellipsoidal heights, but was used as heights above sea level, which differ by up to 100 m. Convert it first, with 'Convert a raster of heights'.</source>
   <translation>Le MNT '{name}' déclare des hauteurs ellipsoïdales, mais a été pris pour des altitudes au-dessus de la mer, qui en diffèrent de 100 m au plus. Convertissez-le d'abord, avec « Convertir un raster d'altitudes ».</translation>
  </message>
  <message>
   <source>the DEM declares ellipsoidal heights</source>
   <translation>le MNT déclare des hauteurs ellipsoïdales</translation>
  </message>
  <message>
   <source>{}, band {}</source>
   <translation>{}, bande {}</translation>
  </message>
  <message>
   <source>'{}' is a web or virtual layer, whose values cannot be read. Save it as a GeoTIFF, or use its source.</source>
   <translation>« {} » est une couche web ou virtuelle, dont les valeurs ne peuvent pas être lues. Enregistrez-la en GeoTIFF, ou utilisez sa source.</translation>
  </message>
  <message>
   <source>The rasters that are read whole have {:,} cells in all; the limit is {:,}. Clip the largest, '{}', to the area of work.</source>
   <translation>Les rasters lus en entier comptent {:,} cellules en tout ; la limite est de {:,}. Découpez le plus grand, « {} », sur la zone de travail.</translation>
  </message>
  <message>
   <source>Cell size (units of the DEM's CRS)</source>
   <translation>Taille de cellule (unités du SCR du MNT)</translation>
  </message>
  <message>
   <source>Cell size (degrees)</source>
   <translation>Taille de cellule (degrés)</translation>
  </message>
  <message>
   <source>Extent</source>
   <translation>Emprise</translation>
  </message>
  <message>
   <source>The area of the grid. By default, that of the DEM. Ground outside it still counts.</source>
   <translation>La zone de la grille. Par défaut, celle du MNT. Le terrain situé en dehors compte quand même.</translation>
  </message>
  <message>
   <source>In degrees for a geographic DEM, else in its metres or feet. By default, the DEM's own cell size.</source>
   <translation>En degrés pour un MNT en coordonnées géographiques, sinon dans ses unités, mètres ou pieds. Par défaut, la taille de cellule du MNT.</translation>
  </message>
  <message>
   <source>The extent cannot be expressed in the CRS of the grid.</source>
   <translation>L’emprise ne peut pas être exprimée dans le SCR de la grille.</translation>
  </message>
  <message>
   <source>'{}' has the sheets {}. Name one of them under Advanced.</source>
   <translation>« {} » contient les feuilles {}. Indiquez-en une dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>'{}' is empty, or cannot be opened as a spreadsheet.</source>
   <translation>« {} » est vide, ou ne peut pas être ouvert comme classeur.</translation>
  </message>
  <message>
   <source>Print a map of a grid</source>
   <translation>Imprimer la carte d’une grille</translation>
  </message>
  <message>
   <source>layout,print,PDF,PNG,contours,hillshade,correction map</source>
   <translation>mise en page,imprimer,PDF,PNG,isolignes,ombrage,carte des corrections</translation>
  </message>
  <message>
   <source>Use it to publish a grid of corrections, a geoid or any other grid on one page, at the largest round scale that fits. The page has colours, hill shading, labelled contours, a legend, the scale, a graticule, and the sources of the grid. A PDF is georeferenced, and its lines and text are vectors.
The layout stays in the project, under Project &gt; Layouts, for you to edit. Its layers are saved beside the map.</source>
   <translation>Sert à publier une grille de corrections, un géoïde ou toute autre grille sur une page, à la plus grande échelle ronde qui y tienne. La page comporte des teintes, un estompage, des isolignes cotées, une légende, l’échelle, un canevas géographique et les sources de la grille. Un PDF est géoréférencé, et ses lignes et ses textes sont vectoriels.
La mise en page reste dans le projet, sous Projet &gt; Mises en page, où vous pouvez la modifier. Ses couches sont enregistrées à côté de la carte.</translation>
  </message>
  <message>
   <source>By default the grid's own, or Mercator's projection for a grid in degrees.</source>
   <translation>Par défaut celui de la grille, ou la projection de Mercator pour une grille en degrés.</translation>
  </message>
  <message>
   <source>The map fills it.</source>
   <translation>La carte le remplit.</translation>
  </message>
  <message>
   <source>CRS of the map</source>
   <translation>SCR de la carte</translation>
  </message>
  <message>
   <source>Map</source>
   <translation>Carte</translation>
  </message>
  <message>
   <source>PDF or PNG.</source>
   <translation>PDF ou PNG.</translation>
  </message>
  <message>
   <source>PDF files (*.pdf);;PNG files (*.png)</source>
   <translation>Fichiers PDF (*.pdf);;Fichiers PNG (*.png)</translation>
  </message>
  <message>
   <source>The PNG would be too large. Choose a lower resolution, or a PDF.</source>
   <translation>Le PNG serait trop grand. Choisissez une résolution plus faible, ou un PDF.</translation>
  </message>
  <message>
   <source>'{name}' lies outside the map, which therefore has no hill shading.</source>
   <translation>« {name} » est hors de la carte, qui n’a donc pas d’estompage.</translation>
  </message>
  <message>
   <source>Hill shading</source>
   <translation>Estompage</translation>
  </message>
  <message>
   <source>Sea level in the DEM</source>
   <translation>Niveau de la mer dans le MNT</translation>
  </message>
  <message>
   <source>Height system: {}.</source>
   <translation>Système d’altitudes : {}.</translation>
  </message>
  <message>
   <source>Generalising the contours…</source>
   <translation>Généralisation des isolignes…</translation>
  </message>
  <message>
   <source>Contours</source>
   <translation>Isolignes</translation>
  </message>
  <message>
   <source>'{}' could not be written. Try a lower resolution.</source>
   <translation>Impossible d’écrire « {} ». Essayez une résolution plus faible.</translation>
  </message>
  <message>
   <source>Page {} of {}…</source>
   <translation>Page {} sur {}…</translation>
  </message>
  <message>
   <source>The PDF is not georeferenced, since this QGIS's GDAL cannot update PDF files.</source>
   <translation>Le PDF n’est pas géoréférencé, car le GDAL de ce QGIS ne peut pas modifier les fichiers PDF.</translation>
  </message>
  <message>
   <source>Print a map series</source>
   <translation>Imprimer une série de cartes</translation>
  </message>
  <message>
   <source>atlas,sheets,index,scale,layout,print,PDF,contours,hillshade</source>
   <translation>atlas,feuilles,tableau d’assemblage,échelle,mise en page,imprimer,PDF,isolignes,estompage</translation>
  </message>
  <message>
   <source>Use it to publish a grid as sheets at a fixed scale. The PDF has an index, and then a georeferenced page for each sheet. All sheets share their colours and their contour interval, and the contours meet at the edges.
The sheets stay in the project as an atlas, under Project &gt; Layouts, for you to edit. Its layers are saved beside the PDF.</source>
   <translation>Sert à publier une grille en feuilles à échelle fixe. Le PDF comporte un tableau d’assemblage, puis une page géoréférencée par feuille. Toutes les feuilles ont les mêmes teintes et la même équidistance, et les isolignes se raccordent aux bords.
Les feuilles restent dans le projet sous forme d’atlas, sous Projet &gt; Mises en page, où vous pouvez le modifier. Ses couches sont enregistrées à côté du PDF.</translation>
  </message>
  <message>
   <source>Scale</source>
   <translation>Échelle</translation>
  </message>
  <message>
   <source>Its denominator: 100000 for 1:100 000.</source>
   <translation>Son dénominateur : 100000 pour 1:100 000.</translation>
  </message>
  <message>
   <source>Your national one. By default the first projected CRS of the sheets, the grid or the DEM; else UTM.</source>
   <translation>Votre SCR national. Par défaut, le premier SCR projeté parmi ceux des feuilles, de la grille et du MNT ; sinon UTM.</translation>
  </message>
  <message>
   <source>Sheets</source>
   <translation>Feuilles</translation>
  </message>
  <message>
   <source>A polygon for each sheet. By default, a regular index that covers the grid.</source>
   <translation>Un polygone par feuille. Par défaut, un découpage régulier qui couvre la grille.</translation>
  </message>
  <message>
   <source>Names of the sheets</source>
   <translation>Noms des feuilles</translation>
  </message>
  <message>
   <source>By default the field 'name', or else the first field of text.</source>
   <translation>Par défaut le champ « name », ou sinon le premier champ de texte.</translation>
  </message>
  <message>
   <source>By default A3, or the smallest that holds your own sheets.</source>
   <translation>Par défaut A3, ou le plus petit qui contienne vos propres feuilles.</translation>
  </message>
  <message>
   <source>Map series</source>
   <translation>Série de cartes</translation>
  </message>
  <message>
   <source>The index, then a page for each sheet.</source>
   <translation>Le tableau d’assemblage, puis une page par feuille.</translation>
  </message>
  <message>
   <source>PDF files (*.pdf)</source>
   <translation>Fichiers PDF (*.pdf)</translation>
  </message>
  <message>
   <source>Number of sheets</source>
   <translation>Nombre de feuilles</translation>
  </message>
  <message>
   <source>The layer of sheets has no polygons.</source>
   <translation>La couche des feuilles n’a aucun polygone.</translation>
  </message>
  <message>
   <source>At {} the sheets measure up to {:.0f} × {:.0f} mm, and the page has room for {:.0f} × {:.0f} mm. Choose larger paper, a smaller scale or smaller sheets.</source>
   <translation>Au {}, les feuilles mesurent jusqu’à {:.0f} × {:.0f} mm, et la page offre {:.0f} × {:.0f} mm. Choisissez un papier plus grand, une échelle plus petite ou des feuilles plus petites.</translation>
  </message>
  <message>
   <source>Sheets: {}, at {}.</source>
   <translation>Feuilles : {}, au {}.</translation>
  </message>
  <message>
   <source>{}: standard deviation</source>
   <translation>{} : écart-type</translation>
  </message>
  <message>
   <source>Correction from Helmert to rigorous orthometric heights</source>
   <translation>Correction des altitudes de Helmert en altitudes orthométriques rigoureuses</translation>
  </message>
  <message>
   <source>Height of the geoid above the ellipsoid</source>
   <translation>Hauteur du géoïde au-dessus de l’ellipsoïde</translation>
  </message>
  <message>
   <source>Height of the quasigeoid above the ellipsoid</source>
   <translation>Hauteur du quasi-géoïde au-dessus de l’ellipsoïde</translation>
  </message>
  <message>
   <source>Add the correction to a Helmert height to get the rigorous height (Santos et al. 2006).</source>
   <translation>Ajoutez la correction à une altitude de Helmert pour obtenir l’altitude rigoureuse (Santos et al. 2006).</translation>
  </message>
  <message>
   <source>the rock's density</source>
   <translation>la densité des roches</translation>
  </message>
  <message>
   <source>the masses below the geoid</source>
   <translation>les masses sous le géoïde</translation>
  </message>
  <message>
   <source>The total is partial: it leaves out {}.</source>
   <translation>Le total est partiel : il omet {}.</translation>
  </message>
  <message>
   <source>from Helmert to rigorous orthometric heights</source>
   <translation>des altitudes de Helmert aux altitudes orthométriques rigoureuses</translation>
  </message>
  <message>
   <source>not recorded</source>
   <translation>non indiqué</translation>
  </message>
  <message>
   <source>Grid: {}</source>
   <translation>Grille : {}</translation>
  </message>
  <message>
   <source>Beyond the DEMs: ETOPO5 (NOAA)</source>
   <translation>Au-delà des MNT : ETOPO5 (NOAA)</translation>
  </message>
  <message>
   <source>Sources – {}.</source>
   <translation>Sources – {}.</translation>
  </message>
  <message>
   <source>The file does not record how it was made.</source>
   <translation>Le fichier n’indique pas comment il a été produit.</translation>
  </message>
  <message>
   <source>Computed by {}, {}, on {}.</source>
   <translation>Calculé par {}, {}, le {}.</translation>
  </message>
  <message>
   <source>Settings – {}.</source>
   <translation>Réglages – {}.</translation>
  </message>
  <message>
   <source>An input looked wrong to the checks: see the grid's metadata.</source>
   <translation>Une entrée a paru fausse aux contrôles : voir les métadonnées de la grille.</translation>
  </message>
  <message>
   <source>no</source>
   <translation>non</translation>
  </message>
  <message>
   <source>in degrees</source>
   <translation>en degrés</translation>
  </message>
  <message>
   <source>Projection: {}.</source>
   <translation>Projection : {}.</translation>
  </message>
  <message>
   <source>Grid in km; graticule in WGS 84.</source>
   <translation>Quadrillage en km ; canevas géographique en WGS 84.</translation>
  </message>
  <message>
   <source>Unit of the grid: {}; graticule in WGS 84.</source>
   <translation>Unité du quadrillage : {} ; canevas géographique en WGS 84.</translation>
  </message>
  <message>
   <source>On the ground, the scale runs from {} to {}.</source>
   <translation>Sur le terrain, l’échelle va de {} à {}.</translation>
  </message>
  <message>
   <source>The values run from {} to {}.</source>
   <translation>Les valeurs vont de {} à {}.</translation>
  </message>
  <message>
   <source>Contour interval {}. The lines are generalised, and lie within {:g} mm on this map of the exact ones.</source>
   <translation>Équidistance {}. Les lignes sont généralisées, et s’écartent des lignes exactes d’au plus {:g} mm sur cette carte.</translation>
  </message>
  <message>
   <source>Zero has no line, since it would wander over level ground.</source>
   <translation>Le zéro n’a pas de ligne, car elle divaguerait en terrain plat.</translation>
  </message>
  <message>
   <source>Drawn by OrthoGeoid {} on {}.</source>
   <translation>Dessiné par OrthoGeoid {} le {}.</translation>
  </message>
  <message>
   <source>If you have changed its colours, the map keeps them.</source>
   <translation>Si vous avez modifié ses couleurs, la carte les conserve.</translation>
  </message>
  <message>
   <source>Band</source>
   <translation>Bande</translation>
  </message>
  <message>
   <source>Grid</source>
   <translation>Grille</translation>
  </message>
  <message>
   <source>The first is the main result.</source>
   <translation>La première est le résultat principal.</translation>
  </message>
  <message>
   <source>For the hill shading and the coast.</source>
   <translation>Pour l’estompage et la côte.</translation>
  </message>
  <message>
   <source>Benchmarks or other features</source>
   <translation>Repères ou autres entités</translation>
  </message>
  <message>
   <source>Points with a field named as the band, such as c_total, show its value. Others keep their own style.</source>
   <translation>Les points qui ont un champ nommé comme la bande, tel c_total, en affichent la valeur. Les autres gardent leur style.</translation>
  </message>
  <message>
   <source>Title</source>
   <translation>Titre</translation>
  </message>
  <message>
   <source>By default, what the band shows.</source>
   <translation>Par défaut, ce que représente la bande.</translation>
  </message>
  <message>
   <source>Of a PNG, and of the pictures in a PDF.</source>
   <translation>Celle d’un PNG, et des images d’un PDF.</translation>
  </message>
  <message>
   <source>Resolution (dots per inch)</source>
   <translation>Résolution (points par pouce)</translation>
  </message>
  <message>
   <source>Paper</source>
   <translation>Papier</translation>
  </message>
  <message>
   <source>Orientation</source>
   <translation>Orientation</translation>
  </message>
  <message>
   <source>By default, the one that shows the grid larger, or on fewer sheets.</source>
   <translation>Par défaut, celle qui montre la grille en plus grand, ou sur moins de feuilles.</translation>
  </message>
  <message>
   <source>As suits the area</source>
   <translation>Selon la zone</translation>
  </message>
  <message>
   <source>Landscape</source>
   <translation>Paysage</translation>
  </message>
  <message>
   <source>Portrait</source>
   <translation>Portrait</translation>
  </message>
  <message>
   <source>Subtitle</source>
   <translation>Sous-titre</translation>
  </message>
  <message>
   <source>By default, what the band shows, if the title is your own.</source>
   <translation>Par défaut, ce que montre la bande, si vous avez donné un titre.</translation>
  </message>
  <message>
   <source>Name of the height system</source>
   <translation>Nom du système d’altitudes</translation>
  </message>
  <message>
   <source>As the notes should give it, such as NAVD 88. By default, what the grid records.</source>
   <translation>Tel que les notes doivent le donner, par exemple NGF-IGN69. Par défaut, ce qu’indique la grille.</translation>
  </message>
  <message>
   <source>Layout template</source>
   <translation>Modèle de mise en page</translation>
  </message>
  <message>
   <source>Your own page, in place of the paper and its design. To start, save one of our layouts as a template.</source>
   <translation>Votre propre page, à la place du papier et de sa maquette. Pour commencer, enregistrez une de nos mises en page comme modèle.</translation>
  </message>
  <message>
   <source>Layout</source>
   <translation>Mise en page</translation>
  </message>
  <message>
   <source>At the map's interval, but not generalised, and in the grid's CRS.</source>
   <translation>À l’équidistance de la carte, mais sans généralisation, et dans le SCR de la grille.</translation>
  </message>
  <message>
   <source>Exact contours</source>
   <translation>Isolignes exactes</translation>
  </message>
  <message>
   <source>Shading: {}</source>
   <translation>Estompage : {}</translation>
  </message>
  <message>
   <source>'{}' cannot be read: {}</source>
   <translation>« {} » ne peut pas être lu : {}</translation>
  </message>
  <message>
   <source>'{}' is not a layout template of QGIS.</source>
   <translation>« {} » n’est pas un modèle de mise en page de QGIS.</translation>
  </message>
  <message>
   <source>The template '{}' must have one page, with a map on it.</source>
   <translation>Le modèle « {} » doit avoir une seule page, qui porte une carte.</translation>
  </message>
  <message>
   <source>The map of the template '{}' is rotated. Set its rotation to 0.</source>
   <translation>La carte du modèle « {} » est tournée. Mettez sa rotation à 0.</translation>
  </message>
  <message>
   <source>The template has no label with the id 'notes', so sources and credits are not printed.</source>
   <translation>Le modèle n’a pas d’étiquette d’identifiant « notes » : les sources et les crédits ne sont donc pas imprimés.</translation>
  </message>
  <message>
   <source>{}: index</source>
   <translation>{} : tableau d’assemblage</translation>
  </message>
  <message>
   <source>For print: {}</source>
   <translation>Pour l’impression : {}</translation>
  </message>
  <message>
   <source>For the index: {}</source>
   <translation>Pour le tableau d’assemblage : {}</translation>
  </message>
  <message>
   <source>Global model on a grid</source>
   <translation>Modèle global sur une grille</translation>
  </message>
  <message>
   <source>Maps the geoid, height anomalies, gravity and more of a global geopotential model, as the ICGEM service does, but offline. Each functional is a band.
Functionals that depend on height are taken on the DEM, at one height above the ellipsoid, or with neither on the built-in world relief. The layer's metadata record the model, its degrees, the ellipsoid and the tide system.
A model has no detail finer than 20 000 km divided by its degree. With a DEM, the finer terrain is added.</source>
   <translation>Cartographie le géoïde, les anomalies d’altitude, la pesanteur et d’autres grandeurs d’un modèle global de géopotentiel, comme le service ICGEM, mais hors ligne. Chaque fonctionnelle est une bande.
Les fonctionnelles qui dépendent de l’altitude sont calculées sur le MNT, à une hauteur unique au-dessus de l’ellipsoïde ou, à défaut, sur le relief mondial intégré. Les métadonnées de la couche indiquent le modèle, ses degrés, l’ellipsoïde et le système de marée.
Un modèle n’a aucun détail plus fin que 20 000 km divisés par son degré. Avec un MNT, le terrain plus fin est ajouté.</translation>
  </message>
  <message>
   <source>Heights above sea level. The grid takes its CRS; without a DEM, it is in degrees.</source>
   <translation>Altitudes au-dessus du niveau de la mer. La grille prend le SCR du MNT ; sans MNT, elle est en degrés.</translation>
  </message>
  <message>
   <source>By default, that of the DEM, or else the whole Earth.</source>
   <translation>Par défaut, celle du MNT, sinon la Terre entière.</translation>
  </message>
  <message>
   <source>By default, the DEM's, or else one that suits the model's degree.</source>
   <translation>Par défaut, celle du MNT, sinon une taille adaptée au degré du modèle.</translation>
  </message>
  <message>
   <source>Cell size (degrees, or units of the DEM's CRS)</source>
   <translation>Taille de cellule (degrés, ou unités du SCR du MNT)</translation>
  </message>
  <message>
   <source>Height above the ellipsoid (m)</source>
   <translation>Hauteur au-dessus de l’ellipsoïde (m)</translation>
  </message>
  <message>
   <source>One height for the whole grid, in place of the ground.</source>
   <translation>Une hauteur unique pour toute la grille, à la place du sol.</translation>
  </message>
  <message>
   <source>The DEM</source>
   <translation>Le MNT</translation>
  </message>
  <message>
   <source>Model grid</source>
   <translation>Grille du modèle</translation>
  </message>
  <message>
   <source>Global model at points</source>
   <translation>Modèle global en des points</translation>
  </message>
  <message>
   <source>Gives the geoid, height anomalies, gravity and more of a global geopotential model at your points, as the ICGEM service does, but offline.
Functionals that depend on height are taken at the points' heights, from a field or else their Z. Points with neither lie on the DEM, or on the built-in world relief. The field &lt;b&gt;model&lt;/b&gt; records the model, its degrees, the ellipsoid and the tide system.
A model has no detail finer than 20 000 km divided by its degree. With a DEM, the finer terrain is added.</source>
   <translation>Donne en vos points le géoïde, les anomalies d’altitude, la pesanteur et d’autres grandeurs d’un modèle global de géopotentiel, comme le service ICGEM, mais hors ligne.
Les fonctionnelles qui dépendent de l’altitude sont calculées à l’altitude des points, lue dans un champ ou sinon dans leur Z. Les points qui n’ont ni l’un ni l’autre sont posés sur le MNT, ou sur le relief mondial intégré. Le champ &lt;b&gt;model&lt;/b&gt; indique le modèle, ses degrés, l’ellipsoïde et le système de marée.
Un modèle n’a aucun détail plus fin que 20 000 km divisés par son degré. Avec un MNT, le terrain plus fin est ajouté.</translation>
  </message>
  <message>
   <source>Above the geoid, unless set otherwise under Advanced. Aircraft and satellites are fine.</source>
   <translation>Au-dessus du géoïde, sauf choix contraire dans les Paramètres avancés. Les points d’avions et de satellites sont acceptés.</translation>
  </message>
  <message>
   <source>The heights are above the ellipsoid</source>
   <translation>Ce sont des hauteurs au-dessus de l’ellipsoïde</translation>
  </message>
  <message>
   <source>As GNSS gives them.</source>
   <translation>Telles que les donne le GNSS.</translation>
  </message>
  <message>
   <source>Heights above sea level, for the terrain. Points without heights lie on it.</source>
   <translation>Altitudes au-dessus du niveau de la mer, pour le terrain. Les points sans altitude sont posés dessus.</translation>
  </message>
  <message>
   <source>The points' heights</source>
   <translation>Les altitudes des points</translation>
  </message>
  <message>
   <source>Model at points</source>
   <translation>Modèle aux points</translation>
  </message>
  <message>
   <source>The points, with a field for each functional.</source>
   <translation>Les points, avec un champ par fonctionnelle.</translation>
  </message>
  <message>
   <source>The DEM is not used, since adding the terrain is off.</source>
   <translation>Le MNT n’est pas utilisé, car l’ajout du terrain est désactivé.</translation>
  </message>
  <message>
   <source>'{}' is not a file on a disk. Save the output in a folder.</source>
   <translation>« {} » n’est pas un fichier sur un disque. Enregistrez la sortie dans un dossier.</translation>
  </message>
  <message>
   <source>{} or {}</source>
   <translation>{} ou {}</translation>
  </message>
  <message>
   <source>'{}' must end in {}.</source>
   <translation>« {} » doit se terminer par {}.</translation>
  </message>
  <message>
   <source>'{}' holds several layers ({}), which would all be lost. Choose another name, or delete the file first. To add a layer to a GeoPackage, choose 'Save to GeoPackage' in the dialog.</source>
   <translation>« {} » contient plusieurs couches ({}), qui seraient toutes perdues. Choisissez un autre nom, ou supprimez d’abord le fichier. Pour ajouter une couche à un GeoPackage, choisissez « Enregistrer dans un GeoPackage » dans la boîte de dialogue.</translation>
  </message>
  <message>
   <source>'{first}' and '{second}' share one style file, so only the first keeps its style.</source>
   <translation>« {first} » et « {second} » partagent un même fichier de style : seule la première couche garde son style.</translation>
  </message>
  <message>
   <source>HTML files (*.html)</source>
   <translation>Fichiers HTML (*.html)</translation>
  </message>
  <message>
   <source>Report</source>
   <translation>Rapport</translation>
  </message>
  <message>
   <source>One file, with its figures in it.</source>
   <translation>Un seul fichier, figures comprises.</translation>
  </message>
  <message>
   <source>Writing the report…</source>
   <translation>Rédaction du rapport…</translation>
  </message>
  <message>
   <source>Figure</source>
   <translation>Figure</translation>
  </message>
  <message>
   <source>PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)</source>
   <translation>Fichiers PNG (*.png);;Fichiers SVG (*.svg);;Fichiers PDF (*.pdf)</translation>
  </message>
  <message>
   <source>Algorithm</source>
   <translation>Algorithme</translation>
  </message>
  <message>
   <source>yes</source>
   <translation>oui</translation>
  </message>
  <message>
   <source>A GeoTIFF with named bands.</source>
   <translation>Un GeoTIFF à bandes nommées.</translation>
  </message>
  <message>
   <source>Lines of the grid's first band. Every fifth is an index line.</source>
   <translation>Isolignes de la première bande de la grille. Une sur cinq est une courbe maîtresse.</translation>
  </message>
  <message>
   <source>Where it is good to 1 cm</source>
   <translation>Zone précise à 1 cm</translation>
  </message>
  <message>
   <source>Share of the grid with a sigma of at most 1 cm (%)</source>
   <translation>Part de la grille dont l’écart-type ne dépasse pas 1 cm (%)</translation>
  </message>
  <message>
   <source>The sigma is at most 1 cm over {:.0f} % of the grid.</source>
   <translation>L’écart-type ne dépasse pas 1 cm sur {:.0f} % de la grille.</translation>
  </message>
  <message>
   <source>Contour interval ({})</source>
   <translation>Équidistance des isolignes ({})</translation>
  </message>
  <message>
   <source>Contour interval</source>
   <translation>Équidistance des isolignes</translation>
  </message>
  <message>
   <source>In the unit of the band: 0.01 m is one centimetre. By default, a round interval that suits it.</source>
   <translation>Dans l’unité de la bande : 0.01 m fait un centimètre. Par défaut, une valeur ronde adaptée à la bande.</translation>
  </message>
  <message>
   <source>Contours: {}</source>
   <translation>Isolignes : {}</translation>
  </message>
  <message>
   <source>{}: {}</source>
   <translation>{} : {}</translation>
  </message>
  <message>
   <source>More from: {}</source>
   <translation>Autres résultats : {}</translation>
  </message>
  <message>
   <source>The input's field '{old}' is named '{new}' in the output, since its name is taken.</source>
   <translation>Le champ d’entrée « {old} » s’appelle « {new} » en sortie, car son nom est déjà pris.</translation>
  </message>
  <message>
   <source>'{}' could not be written whole. Is the disk full?</source>
   <translation>Impossible d’écrire « {} » en entier. Le disque est-il plein ?</translation>
  </message>
  <message>
   <source>Row {} could not be written: {}</source>
   <translation>Impossible d’écrire la ligne {} : {}</translation>
  </message>
  <message>
   <source>'{}' is not the name of a vector format. Use .gpkg, for example.</source>
   <translation>« {} » ne désigne pas un format vectoriel. Utilisez .gpkg, par exemple.</translation>
  </message>
  <message>
   <source>'{}' could not be written: {}</source>
   <translation>Impossible d’écrire « {} » : {}</translation>
  </message>
  <message>
   <source>This output cannot be written whole as '{}'. Some formats lack fields, or store NULL as 0. Save it as .gpkg, .geojson or .csv.</source>
   <translation>Cette sortie ne peut pas être écrite en entier sous « {} ». Certains formats n’ont pas de champs, ou enregistrent NULL comme 0. Enregistrez-la en .gpkg, .geojson ou .csv.</translation>
  </message>
  <message>
   <source>Open the OSGeo4W Shell from QGIS's folder in the Start menu, and run:
{}</source>
   <translation>Ouvrez OSGeo4W Shell depuis le dossier de QGIS du menu Démarrer, et exécutez :
{}</translation>
  </message>
  <message>
   <source>In the Terminal, run:
{}</source>
   <translation>Dans le Terminal, exécutez :
{}</translation>
  </message>
  <message>
   <source>In a terminal, run:
{}</source>
   <translation>Dans un terminal, exécutez :
{}</translation>
  </message>
  <message>
   <source>Install your system's packages of them. In a terminal, run:
{}</source>
   <translation>Installez les paquets correspondants de votre système. Dans un terminal, exécutez :
{}</translation>
  </message>
  <message>
   <source>OrthoGeoid cannot load Python packages that it needs ({}). Choose Plugins &gt; OrthoGeoid &gt; Python packages to install them, or do it by hand and restart QGIS.</source>
   <translation>OrthoGeoid ne peut pas charger des paquets Python dont il a besoin ({}). Choisissez Extensions &gt; OrthoGeoid &gt; Paquets Python pour les installer, ou faites-le à la main et redémarrez QGIS.</translation>
  </message>
  <message>
   <source>The last attempt ended QGIS. To try again, delete '{}'.</source>
   <translation>La dernière tentative a arrêté QGIS. Pour réessayer, supprimez « {} ».</translation>
  </message>
  <message>
   <source>This system does not let QGIS run the machine code that OrthoGeoid compiles, so it cannot compute here. On macOS, try the QGIS of conda-forge. Elsewhere, ask your administrator to allow it.</source>
   <translation>Ce système ne laisse pas QGIS exécuter le code machine que compile OrthoGeoid, qui ne peut donc pas calculer ici. Sous macOS, essayez le QGIS de conda-forge. Ailleurs, demandez à votre administrateur de l’autoriser.</translation>
  </message>
  <message>
   <source>To try regardless, which may end QGIS, set the environment variable ORTHOGEOID_SKIP_TRIAL to 1.</source>
   <translation>Pour essayer malgré tout, au risque d’arrêter QGIS, donnez la valeur 1 à la variable d’environnement ORTHOGEOID_SKIP_TRIAL.</translation>
  </message>
  <message>
   <source>The other files were written: {}.</source>
   <translation>Les autres fichiers ont été écrits : {}.</translation>
  </message>
  <message>
   <source>Assess heights</source>
   <translation>Évaluer les altitudes</translation>
  </message>
  <message>
   <source>rigorous,orthometric,Helmert,benchmark,levelling,GNSS,geoid,report,start</source>
   <translation>rigoureuse,orthométrique,Helmert,repère,nivellement,GNSS,géoïde,rapport,commencer</translation>
  </message>
  <message>
   <source>From benchmarks and a DEM to rigorous heights and a report, in one run. The report says how large the corrections are, how sure, which benchmarks need a look, and which input would help most.
Add whatever else you have. &lt;b&gt;GNSS heights&lt;/b&gt; test the result against a geoid. &lt;b&gt;A geological map&lt;/b&gt; gives the density of the rock. &lt;b&gt;Gravity stations&lt;/b&gt; give the effect of the masses beneath. The built-in model, EGM2008 with the DEM's terrain, stands in for the geoid and for gravity.
The output has the fields of 'Correct Helmert heights'. &lt;b&gt;h_rigorous&lt;/b&gt; is the result, &lt;b&gt;c_total&lt;/b&gt; the correction, &lt;b&gt;s_total&lt;/b&gt; its sigma, and &lt;b&gt;status&lt;/b&gt; says 'ok' or what to look at.
With GNSS heights it also has those of 'Compare GNSS/levelling with a geoid': &lt;b&gt;residual&lt;/b&gt; is for the heights as given, and &lt;b&gt;res_rigor&lt;/b&gt; for the rigorous ones.
For a spreadsheet or a text file, run 'Import a table of points' first.</source>
   <translation>Des repères et d’un MNT aux altitudes rigoureuses et à un rapport, en une seule exécution. Le rapport indique l’ampleur des corrections, leur fiabilité, les repères à examiner et la donnée qui aiderait le plus.
Ajoutez ce que vous avez d’autre. &lt;b&gt;Des hauteurs GNSS&lt;/b&gt; contrôlent le résultat à l’aide d’un géoïde. &lt;b&gt;Une carte géologique&lt;/b&gt; donne la densité des roches. &lt;b&gt;Des stations gravimétriques&lt;/b&gt; donnent l’effet des masses sous-jacentes. Le modèle intégré, EGM2008 avec le relief du MNT, supplée le géoïde et la pesanteur.
La sortie a les champs de « Corriger les altitudes de Helmert ». &lt;b&gt;h_rigorous&lt;/b&gt; est le résultat, &lt;b&gt;c_total&lt;/b&gt; la correction, &lt;b&gt;s_total&lt;/b&gt; son écart-type, et &lt;b&gt;status&lt;/b&gt; indique « ok » ou ce qu’il faut examiner.
Avec des hauteurs GNSS, elle a aussi ceux de « Comparer le GNSS/nivellement à un géoïde » : &lt;b&gt;residual&lt;/b&gt; porte sur les altitudes fournies, et &lt;b&gt;res_rigor&lt;/b&gt; sur les altitudes rigoureuses.
Pour un tableur ou un fichier texte, lancez d’abord « Importer une table de points ».</translation>
  </message>
  <message>
   <source>By default, what the field declares, or else Helmert's. NAVD 88 has Helmert heights; NGF-IGN69, DHHN2016 and EVRF have normal heights. Those are first converted with predicted gravity.</source>
   <translation>Par défaut, ce que déclare le champ, sinon celles de Helmert. NAVD 88 a des altitudes de Helmert ; NGF-IGN69, DHHN2016 et EVRF ont des altitudes normales. Celles-ci sont d’abord converties avec une pesanteur prédite.</translation>
  </message>
  <message>
   <source>GNSS height (m)</source>
   <translation>Hauteur GNSS (m)</translation>
  </message>
  <message>
   <source>Above the ellipsoid. It may be empty for some benchmarks.</source>
   <translation>Au-dessus de l’ellipsoïde. Elle peut manquer pour certains repères.</translation>
  </message>
  <message>
   <source>Geoid, for the GNSS heights (m)</source>
   <translation>Géoïde, pour les hauteurs GNSS (m)</translation>
  </message>
  <message>
   <source>A geoid goes with orthometric heights, and a quasigeoid with normal ones. The heights are converted.</source>
   <translation>Un géoïde va avec des altitudes orthométriques, et un quasi-géoïde avec des altitudes normales. Les altitudes sont converties.</translation>
  </message>
  <message>
   <source>Geological map</source>
   <translation>Carte géologique</translation>
  </message>
  <message>
   <source>Polygons in any CRS. To check or correct how its rocks are read, use 'Build a density model', and give the result as the density under Advanced.</source>
   <translation>Des polygones dans n’importe quel SCR. Pour vérifier ou corriger la lecture de ses roches, utilisez « Construire un modèle de densité », et donnez le résultat comme densité dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>Density of each rock unit (kg/m³)</source>
   <translation>Densité de chaque unité lithologique (kg/m³)</translation>
  </message>
  <message>
   <source>Assessed heights</source>
   <translation>Altitudes évaluées</translation>
  </message>
  <message>
   <source>The answers with which the report opens</source>
   <translation>Les réponses par lesquelles s’ouvre le rapport</translation>
  </message>
  <message>
   <source>{} If it is right as it is, tick 'Trust the inputs' under Advanced.</source>
   <translation>{} Si cette donnée est juste telle quelle, cochez « Faire confiance aux données » dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>From {:g} to {:g}.</source>
   <translation>De {:g} à {:g}.</translation>
  </message>
  <message>
   <source>Give a height or a depth, not both.</source>
   <translation>Indiquez une altitude ou une profondeur, pas les deux.</translation>
  </message>
  <message>
   <source>Choose a rock, or type a density.</source>
   <translation>Choisissez une roche, ou saisissez une densité.</translation>
  </message>
  <message>
   <source>Rock units. Give this layer as the density, or to 'Build a density model'.</source>
   <translation>Unités lithologiques. Donnez cette couche comme densité, ou à « Construire un modèle de densité ».</translation>
  </message>
  <message>
   <source>Give a rock or a density, or else a contrast.</source>
   <translation>Indiquez une roche ou une densité, ou bien un contraste.</translation>
  </message>
  <message>
   <source>It must lie below the top.</source>
   <translation>La base doit se trouver sous le toit.</translation>
  </message>
  <message>
   <source>A dip needs a direction.</source>
   <translation>Un pendage nécessite un azimut.</translation>
  </message>
  <message>
   <source>3D bodies. Without a top, a body reaches the surface; without a bottom, the geoid.</source>
   <translation>Corps 3D. Sans toit, un corps atteint la surface ; sans base, le géoïde.</translation>
  </message>
  <message>
   <source>(type the density yourself)</source>
   <translation>(saisir la densité vous-même)</translation>
  </message>
  <message>
   <source>below {1}</source>
   <translation>moins de {1}</translation>
  </message>
  <message>
   <source>above {0}</source>
   <translation>plus de {0}</translation>
  </message>
  <message>
   <source>{0} to {1}</source>
   <translation>{0} à {1}</translation>
  </message>
  <message>
   <source>Take the rock's density</source>
   <translation>Prendre la densité de la roche</translation>
  </message>
  <message>
   <source>OrthoGeoid: Python packages</source>
   <translation>OrthoGeoid : paquets Python</translation>
  </message>
  <message>
   <source>Checking…</source>
   <translation>Vérification…</translation>
  </message>
  <message>
   <source>Install into my QGIS profile</source>
   <translation>Installer dans mon profil QGIS</translation>
  </message>
  <message>
   <source>OrthoGeoid has all the packages that it needs.</source>
   <translation>OrthoGeoid dispose de tous les paquets nécessaires.</translation>
  </message>
  <message>
   <source>OrthoGeoid cannot compute yet. This QGIS lacks these Python packages:</source>
   <translation>OrthoGeoid ne peut pas encore calculer. Il manque à ce QGIS les paquets Python suivants :</translation>
  </message>
  <message>
   <source>The button downloads them with pip (some 100 MB). QGIS's own packages stay as they are.</source>
   <translation>Le bouton les télécharge avec pip (environ 100 MB). Les paquets propres à QGIS restent inchangés.</translation>
  </message>
  <message>
   <source>Or by hand, then restart QGIS.</source>
   <translation>Ou installez-les à la main, puis redémarrez QGIS.</translation>
  </message>
  <message>
   <source>Nothing was installed. Try the step by hand, above.</source>
   <translation>Rien n’a été installé. Essayez l’installation à la main, décrite ci-dessus.</translation>
  </message>
  <message>
   <source>Installed. If a package is still listed, restart QGIS.</source>
   <translation>Installation terminée. Si un paquet figure encore dans la liste, redémarrez QGIS.</translation>
  </message>
  <message>
   <source>The packages load, but a trial computation failed: {}</source>
   <translation>Les paquets se chargent, mais un calcul d’essai a échoué : {}</translation>
  </message>
  <message>
   <source>pip finds them installed, so they are broken. Reinstall them, or QGIS.</source>
   <translation>pip les trouve déjà installés : ils sont donc endommagés. Réinstallez-les, ou réinstallez QGIS.</translation>
  </message>
  <message>
   <source>This pip cannot tell beforehand what is lacking, so it downloads more.</source>
   <translation>Ce pip ne sait pas déterminer d’avance ce qui manque, et télécharge donc davantage.</translation>
  </message>
  <message>
   <source>Index</source>
   <translation>Assemblage</translation>
  </message>
  <message>
   <source>Open sample project</source>
   <translation>Ouvrir le projet d’exemple</translation>
  </message>
  <message>
   <source>Python packages…</source>
   <translation>Paquets Python…</translation>
  </message>
  <message>
   <source>Help</source>
   <translation>Aide</translation>
  </message>
  <message>
   <source>Ready models</source>
   <translation>Modèles prêts à l’emploi</translation>
  </message>
  <message>
   <source>Geology to corrected heights to congruency…</source>
   <translation>De la géologie aux altitudes corrigées et à la congruence…</translation>
  </message>
  <message>
   <source>Gravity to geoid…</source>
   <translation>De la pesanteur au géoïde…</translation>
  </message>
  <message>
   <source>Add them to the toolbox, to edit</source>
   <translation>Les ajouter à la boîte à outils, pour les modifier</translation>
  </message>
  <message>
   <source>New density layer…</source>
   <translation>Nouvelle couche de densité…</translation>
  </message>
  <message>
   <source>New 3D body layer…</source>
   <translation>Nouvelle couche de corps 3D…</translation>
  </message>
  <message>
   <source>Geologist's workbench</source>
   <translation>Atelier du géologue</translation>
  </message>
  <message>
   <source>Turn on the plugin 'Processing' under Plugins &gt; Manage and Install Plugins.</source>
   <translation>Activez l’extension « Processing » dans Extensions &gt; Installer/Gérer les extensions.</translation>
  </message>
  <message>
   <source>They are in the toolbox, under Models &gt; OrthoGeoid.</source>
   <translation>Ils sont dans la boîte à outils, sous Modèles &gt; OrthoGeoid.</translation>
  </message>
  <message>
   <source>GeoPackage (*.gpkg)</source>
   <translation>GeoPackage (*.gpkg)</translation>
  </message>
  <message>
   <source>'{}' exists. Choose it by its full name to replace it.</source>
   <translation>« {} » existe déjà. Choisissez-le par son nom complet pour le remplacer.</translation>
  </message>
  <message>
   <source>'{}' is open in the project. Choose another name.</source>
   <translation>« {} » est ouvert dans le projet. Choisissez un autre nom.</translation>
  </message>
  <message>
   <source>Click to draw an outline, and right-click to finish it.</source>
   <translation>Cliquez pour dessiner un contour, et faites un clic droit pour le terminer.</translation>
  </message>
  <message>
   <source>OrthoGeoid manual</source>
   <translation>Manuel d’OrthoGeoid</translation>
  </message>
  <message>
   <source>Back</source>
   <translation>Précédent</translation>
  </message>
  <message>
   <source>Contents</source>
   <translation>Sommaire</translation>
  </message>
  <message>
   <source>water</source>
   <translation>eau</translation>
  </message>
  <message>
   <source>ice</source>
   <translation>glace</translation>
  </message>
  <message>
   <source>soil</source>
   <translation>sol</translation>
  </message>
  <message>
   <source>clay</source>
   <translation>argile</translation>
  </message>
  <message>
   <source>silt</source>
   <translation>limon</translation>
  </message>
  <message>
   <source>sand</source>
   <translation>sable</translation>
  </message>
  <message>
   <source>unconsolidated sediment</source>
   <translation>sédiment meuble</translation>
  </message>
  <message>
   <source>coal</source>
   <translation>charbon</translation>
  </message>
  <message>
   <source>chalk</source>
   <translation>craie</translation>
  </message>
  <message>
   <source>sandstone</source>
   <translation>grès</translation>
  </message>
  <message>
   <source>conglomerate</source>
   <translation>conglomérat</translation>
  </message>
  <message>
   <source>shale</source>
   <translation>argilite</translation>
  </message>
  <message>
   <source>siliciclastic rock</source>
   <translation>roche silicoclastique</translation>
  </message>
  <message>
   <source>limestone</source>
   <translation>calcaire</translation>
  </message>
  <message>
   <source>marl</source>
   <translation>marne</translation>
  </message>
  <message>
   <source>dolomite</source>
   <translation>dolomie</translation>
  </message>
  <message>
   <source>carbonate rock</source>
   <translation>roche carbonatée</translation>
  </message>
  <message>
   <source>rock salt</source>
   <translation>sel gemme</translation>
  </message>
  <message>
   <source>gypsum</source>
   <translation>gypse</translation>
  </message>
  <message>
   <source>evaporite</source>
   <translation>évaporite</translation>
  </message>
  <message>
   <source>chert</source>
   <translation>chert</translation>
  </message>
  <message>
   <source>iron formation</source>
   <translation>formation ferrifère</translation>
  </message>
  <message>
   <source>chemical sedimentary rock</source>
   <translation>roche sédimentaire chimique</translation>
  </message>
  <message>
   <source>bauxite</source>
   <translation>bauxite</translation>
  </message>
  <message>
   <source>granite</source>
   <translation>granite</translation>
  </message>
  <message>
   <source>granodiorite</source>
   <translation>granodiorite</translation>
  </message>
  <message>
   <source>diorite</source>
   <translation>diorite</translation>
  </message>
  <message>
   <source>gabbro</source>
   <translation>gabbro</translation>
  </message>
  <message>
   <source>dolerite</source>
   <translation>dolérite</translation>
  </message>
  <message>
   <source>mafic intrusive rock</source>
   <translation>roche intrusive mafique</translation>
  </message>
  <message>
   <source>peridotite</source>
   <translation>péridotite</translation>
  </message>
  <message>
   <source>rhyolite</source>
   <translation>rhyolite</translation>
  </message>
  <message>
   <source>andesite</source>
   <translation>andésite</translation>
  </message>
  <message>
   <source>basalt</source>
   <translation>basalte</translation>
  </message>
  <message>
   <source>slate</source>
   <translation>ardoise</translation>
  </message>
  <message>
   <source>phyllite</source>
   <translation>phyllade</translation>
  </message>
  <message>
   <source>schist</source>
   <translation>schiste</translation>
  </message>
  <message>
   <source>gneiss</source>
   <translation>gneiss</translation>
  </message>
  <message>
   <source>quartzite</source>
   <translation>quartzite</translation>
  </message>
  <message>
   <source>marble</source>
   <translation>marbre</translation>
  </message>
  <message>
   <source>granulite</source>
   <translation>granulite</translation>
  </message>
  <message>
   <source>amphibolite</source>
   <translation>amphibolite</translation>
  </message>
  <message>
   <source>eclogite</source>
   <translation>éclogite</translation>
  </message>
  <message>
   <source>metasedimentary rock</source>
   <translation>roche métasédimentaire</translation>
  </message>
  <message>
   <source>metagranite</source>
   <translation>métagranite</translation>
  </message>
  <message>
   <source>metamafic rock</source>
   <translation>roche métamafique</translation>
  </message>
  <message>
   <source>meta-ultramafic rock</source>
   <translation>roche méta-ultramafique</translation>
  </message>
  <message>
   <source>peat</source>
   <translation>tourbe</translation>
  </message>
  <message>
   <source>mud</source>
   <translation>vase</translation>
  </message>
  <message>
   <source>saprolite</source>
   <translation>saprolite</translation>
  </message>
  <message>
   <source>tephra</source>
   <translation>téphra</translation>
  </message>
  <message>
   <source>sediment</source>
   <translation>sédiment</translation>
  </message>
  <message>
   <source>weakly consolidated sediment</source>
   <translation>sédiment peu consolidé</translation>
  </message>
  <message>
   <source>sedimentary rock</source>
   <translation>roche sédimentaire</translation>
  </message>
  <message>
   <source>chemical precipitate</source>
   <translation>précipité chimique</translation>
  </message>
  <message>
   <source>breccia</source>
   <translation>brèche</translation>
  </message>
  <message>
   <source>diamictite</source>
   <translation>diamictite</translation>
  </message>
  <message>
   <source>travertine</source>
   <translation>travertin</translation>
  </message>
  <message>
   <source>calcareous tufa</source>
   <translation>tuf calcaire</translation>
  </message>
  <message>
   <source>duricrust</source>
   <translation>cuirasse</translation>
  </message>
  <message>
   <source>cellular dolomite</source>
   <translation>cargneule</translation>
  </message>
  <message>
   <source>diatomite</source>
   <translation>diatomite</translation>
  </message>
  <message>
   <source>coal measures</source>
   <translation>terrain houiller</translation>
  </message>
  <message>
   <source>anhydrite</source>
   <translation>anhydrite</translation>
  </message>
  <message>
   <source>phosphorite</source>
   <translation>phosphorite</translation>
  </message>
  <message>
   <source>ironstone</source>
   <translation>roche ferrugineuse</translation>
  </message>
  <message>
   <source>iron ore</source>
   <translation>minerai de fer</translation>
  </message>
  <message>
   <source>volcaniclastic rock</source>
   <translation>roche volcanoclastique</translation>
  </message>
  <message>
   <source>shale or schist</source>
   <translation>schiste argileux ou métamorphique</translation>
  </message>
  <message>
   <source>melange</source>
   <translation>mélange</translation>
  </message>
  <message>
   <source>tuff</source>
   <translation>tuf volcanique</translation>
  </message>
  <message>
   <source>welded tuff</source>
   <translation>tuf soudé</translation>
  </message>
  <message>
   <source>ignimbrite</source>
   <translation>ignimbrite</translation>
  </message>
  <message>
   <source>volcanic breccia</source>
   <translation>brèche volcanique</translation>
  </message>
  <message>
   <source>pyroclastic rock</source>
   <translation>roche pyroclastique</translation>
  </message>
  <message>
   <source>volcanic rock</source>
   <translation>roche volcanique</translation>
  </message>
  <message>
   <source>phonolite</source>
   <translation>phonolite</translation>
  </message>
  <message>
   <source>obsidian</source>
   <translation>obsidienne</translation>
  </message>
  <message>
   <source>porphyry</source>
   <translation>porphyre</translation>
  </message>
  <message>
   <source>intrusive rock</source>
   <translation>roche intrusive</translation>
  </message>
  <message>
   <source>quartz diorite</source>
   <translation>diorite quartzique</translation>
  </message>
  <message>
   <source>anorthosite</source>
   <translation>anorthosite</translation>
  </message>
  <message>
   <source>nepheline syenite</source>
   <translation>syénite néphélinique</translation>
  </message>
  <message>
   <source>charnockite</source>
   <translation>charnockite</translation>
  </message>
  <message>
   <source>lamprophyre</source>
   <translation>lamprophyre</translation>
  </message>
  <message>
   <source>carbonatite</source>
   <translation>carbonatite</translation>
  </message>
  <message>
   <source>kimberlite</source>
   <translation>kimberlite</translation>
  </message>
  <message>
   <source>vein quartz</source>
   <translation>quartz filonien</translation>
  </message>
  <message>
   <source>igneous rock</source>
   <translation>roche magmatique</translation>
  </message>
  <message>
   <source>felsic rock</source>
   <translation>roche felsique</translation>
  </message>
  <message>
   <source>intermediate rock</source>
   <translation>roche intermédiaire</translation>
  </message>
  <message>
   <source>mafic rock</source>
   <translation>roche mafique</translation>
  </message>
  <message>
   <source>ophiolite</source>
   <translation>ophiolite</translation>
  </message>
  <message>
   <source>crystalline rock</source>
   <translation>roche cristalline</translation>
  </message>
  <message>
   <source>metamorphic rock</source>
   <translation>roche métamorphique</translation>
  </message>
  <message>
   <source>meta-igneous rock</source>
   <translation>roche orthodérivée</translation>
  </message>
  <message>
   <source>metavolcanic rock</source>
   <translation>roche métavolcanique</translation>
  </message>
  <message>
   <source>felsic metavolcanic rock</source>
   <translation>roche métavolcanique felsique</translation>
  </message>
  <message>
   <source>serpentinite</source>
   <translation>serpentinite</translation>
  </message>
  <message>
   <source>greenschist</source>
   <translation>schiste vert</translation>
  </message>
  <message>
   <source>blueschist</source>
   <translation>schiste bleu</translation>
  </message>
  <message>
   <source>soapstone</source>
   <translation>stéatite</translation>
  </message>
  <message>
   <source>mafic gneiss</source>
   <translation>gneiss mafique</translation>
  </message>
  <message>
   <source>mafic granulite</source>
   <translation>granulite mafique</translation>
  </message>
  <message>
   <source>hornfels</source>
   <translation>cornéenne</translation>
  </message>
  <message>
   <source>calc-schist</source>
   <translation>calcschiste</translation>
  </message>
  <message>
   <source>calc-silicate rock</source>
   <translation>roche à silicates calciques</translation>
  </message>
  <message>
   <source>skarn</source>
   <translation>skarn</translation>
  </message>
  <message>
   <source>mylonite</source>
   <translation>mylonite</translation>
  </message>
  <message>
   <source>cataclasite</source>
   <translation>cataclasite</translation>
  </message>
  <message>
   <source>fault gouge</source>
   <translation>gouge de faille</translation>
  </message>
  <message>
   <source>Made-up density</source>
   <translation>Densité fictive</translation>
  </message>
  <message>
   <source>Jacksboro DEM</source>
   <translation>MNT de Jacksboro</translation>
  </message>
  <message>
   <source>Made-up benchmarks</source>
   <translation>Repères fictifs</translation>
  </message>
  <message>
   <source>The geologist's layers could not be made: {}</source>
   <translation>Les couches du géologue n’ont pas pu être créées : {}</translation>
  </message>
  <message>
   <source>OrthoGeoid sample</source>
   <translation>Exemple OrthoGeoid</translation>
  </message>
  <message>
   <source>The DEM is real. All else is made up.</source>
   <translation>Le MNT est réel. Tout le reste est fictif.</translation>
  </message>
  <message>
   <source>Rock units (made up)</source>
   <translation>Unités (fictives)</translation>
  </message>
  <message>
   <source>Bodies (made up)</source>
   <translation>Corps (fictifs)</translation>
  </message>
  <message>
   <source>Gravity (made up)</source>
   <translation>Pesanteur (fictive)</translation>
  </message>
  <message>
   <source>For the geologist</source>
   <translation>Pour le géologue</translation>
  </message>
  <message>
   <source>over {0:g} cm</source>
   <translation>plus de {0:g} cm</translation>
  </message>
  <message>
   <source>{0:g} to {1:g} cm</source>
   <translation>{0:g} à {1:g} cm</translation>
  </message>
  <message>
   <source>up to {1:g} cm</source>
   <translation>jusqu’à {1:g} cm</translation>
  </message>
  <message>
   <source>no result</source>
   <translation>pas de résultat</translation>
  </message>
  <message>
   <source>zero</source>
   <translation>zéro</translation>
  </message>
  <message>
   <source>total beyond {}</source>
   <translation>total au-delà de {}</translation>
  </message>
  <message>
   <source>3D part beyond {}</source>
   <translation>part 3D au-delà de {}</translation>
  </message>
  <message>
   <source>closed low</source>
   <translation>minimum fermé</translation>
  </message>
  <message>
   <source>with its value in {}</source>
   <translation>avec sa valeur en {}</translation>
  </message>
  <message>
   <source>with its value</source>
   <translation>avec sa valeur</translation>
  </message>
  <message>
   <source>flagged</source>
   <translation>signalé</translation>
  </message>
  <message>
   <source>On the index</source>
   <translation>Sur le tableau d’assemblage</translation>
  </message>
  <message>
   <source>On its own page</source>
   <translation>Sur sa propre page</translation>
  </message>
  <message>
   <source>On the locator</source>
   <translation>Sur le carton de situation</translation>
  </message>
  <message>
   <source>On its own locator</source>
   <translation>Sur son propre carton de situation</translation>
  </message>
  <message>
   <source>page</source>
   <translation>page</translation>
  </message>
  <message>
   <source>below {1} {2}</source>
   <translation>moins de {1} {2}</translation>
  </message>
  <message>
   <source>above {0} {2}</source>
   <translation>plus de {0} {2}</translation>
  </message>
  <message>
   <source>{0} to {1} {2}</source>
   <translation>{0} à {1} {2}</translation>
  </message>
  <message>
   <source>every {:g} {}</source>
   <translation>équidistance {:g} {}</translation>
  </message>
  <message>
   <source>Contrast</source>
   <translation>Contraste</translation>
  </message>
  <message>
   <source>Top at height</source>
   <translation>Toit à l’altitude</translation>
  </message>
  <message>
   <source>Top at depth</source>
   <translation>Toit à la profondeur</translation>
  </message>
  <message>
   <source>Up to the surface</source>
   <translation>Jusqu’à la surface</translation>
  </message>
  <message>
   <source>Bottom at height</source>
   <translation>Base à l’altitude</translation>
  </message>
  <message>
   <source>Bottom at depth</source>
   <translation>Base à la profondeur</translation>
  </message>
  <message>
   <source>Down to the geoid</source>
   <translation>Jusqu’au géoïde</translation>
  </message>
  <message>
   <source>Dip</source>
   <translation>Pendage</translation>
  </message>
  <message>
   <source>Dip direction</source>
   <translation>Direction du pendage</translation>
  </message>
  <message>
   <source>Click a body or a unit in the section.</source>
   <translation>Cliquez sur un corps ou une unité de la coupe.</translation>
  </message>
  <message>
   <source>Move an end of a body</source>
   <translation>Déplacer le toit ou la base d’un corps</translation>
  </message>
  <message>
   <source>Edit in the workbench</source>
   <translation>Modifier dans l’atelier</translation>
  </message>
  <message>
   <source>Use the fitted densities</source>
   <translation>Adopter ces densités</translation>
  </message>
  <message>
   <source>Choose the field of '{}' that should hold '{}'.</source>
   <translation>Choisissez le champ de « {} » qui doit recevoir « {} ».</translation>
  </message>
  <message>
   <source>'{}' no longer has that feature.</source>
   <translation>« {} » ne contient plus cette entité.</translation>
  </message>
  <message>
   <source>'{}' cannot be edited. Save a copy as a GeoPackage, and choose that.</source>
   <translation>« {} » n’est pas modifiable. Enregistrez-en une copie en GeoPackage, et choisissez celle-ci.</translation>
  </message>
  <message>
   <source>Choose a layer of gravity stations, and its fields, under Layers.</source>
   <translation>Choisissez une couche de stations gravimétriques, et ses champs, sous Couches.</translation>
  </message>
  <message>
   <source>Computing…</source>
   <translation>Calcul en cours…</translation>
  </message>
  <message>
   <source>Compiling the kernels in the background. The first time, that takes a minute or two…</source>
   <translation>Compilation des noyaux en arrière-plan. La première fois, cela prend une ou deux minutes…</translation>
  </message>
  <message>
   <source>Computing the effect on the geoid…</source>
   <translation>Calcul de l’effet sur le géoïde…</translation>
  </message>
  <message>
   <source>Preparing for a change of its density…</source>
   <translation>Préparation d’un changement de sa densité…</translation>
  </message>
  <message>
   <source>Computing the term for the masses below the geoid…</source>
   <translation>Calcul du terme des masses sous le géoïde…</translation>
  </message>
  <message>
   <source>Body or unit</source>
   <translation>Corps ou unité</translation>
  </message>
  <message>
   <source>Now</source>
   <translation>Actuelle</translation>
  </message>
  <message>
   <source>Fitted (kg/m³)</source>
   <translation>Ajustée (kg/m³)</translation>
  </message>
  <message>
   <source>Fit to gravity</source>
   <translation>Ajuster aux stations</translation>
  </message>
  <message>
   <source>Map the misfits</source>
   <translation>Carte des écarts</translation>
  </message>
  <message>
   <source>The densities of the ticked bodies and units that best explain the stations.</source>
   <translation>Les densités des corps et des unités cochés qui expliquent le mieux les stations.</translation>
  </message>
  <message>
   <source>Fitting the densities…</source>
   <translation>Ajustement des densités…</translation>
  </message>
  <message>
   <source>The model has changed during the fit. Fit it again.</source>
   <translation>Le modèle a changé pendant l’ajustement. Relancez-le.</translation>
  </message>
  <message>
   <source>The fit takes the rms misfit of {} stations from {:.2f} to {:.2f} mGal.</source>
   <translation>L’ajustement fait passer l’écart quadratique moyen de {} stations de {:.2f} à {:.2f} mGal.</translation>
  </message>
  <message>
   <source>Mapping the misfits…</source>
   <translation>Cartographie des écarts…</translation>
  </message>
  <message>
   <source>The scenario is damaged in the project's file. Remove it.</source>
   <translation>Le scénario est endommagé dans le fichier du projet. Supprimez-le.</translation>
  </message>
  <message>
   <source>Fields…</source>
   <translation>Champs…</translation>
  </message>
  <message>
   <source>Fields of '{}'</source>
   <translation>Champs de « {} »</translation>
  </message>
  <message>
   <source>Heights above sea level.</source>
   <translation>Altitudes au-dessus du niveau de la mer.</translation>
  </message>
  <message>
   <source>Polygons, or a density raster.</source>
   <translation>Des polygones, ou un raster de densité.</translation>
  </message>
  <message>
   <source>A layer made with 'New 3D body layer'.</source>
   <translation>Une couche créée avec « Nouvelle couche de corps 3D ».</translation>
  </message>
  <message>
   <source>Observed gravity, or free-air anomalies.</source>
   <translation>La pesanteur observée, ou des anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>Automatic</source>
   <translation>Automatique</translation>
  </message>
  <message>
   <source>Advanced…</source>
   <translation>Avancé…</translation>
  </message>
  <message>
   <source>Corridor</source>
   <translation>Couloir</translation>
  </message>
  <message>
   <source>Advanced</source>
   <translation>Avancé</translation>
  </message>
  <message>
   <source>Layers</source>
   <translation>Couches</translation>
  </message>
  <message>
   <source>Edit</source>
   <translation>Modifier</translation>
  </message>
  <message>
   <source>Fit</source>
   <translation>Ajuster</translation>
  </message>
  <message>
   <source>Scenarios</source>
   <translation>Scénarios</translation>
  </message>
  <message>
   <source>Place</source>
   <translation>Lieu</translation>
  </message>
  <message>
   <source>Notes</source>
   <translation>Notes</translation>
  </message>
  <message>
   <source>Section</source>
   <translation>Coupe</translation>
  </message>
  <message>
   <source>Save the figure…</source>
   <translation>Enregistrer la figure…</translation>
  </message>
  <message>
   <source>Show every term of the correction</source>
   <translation>Montrer tous les termes de la correction</translation>
  </message>
  <message>
   <source>Drag a line across the map for a section, or click a place.</source>
   <translation>Tirez une ligne sur la carte pour une coupe, ou cliquez sur un lieu.</translation>
  </message>
  <message>
   <source>Choose a DEM under Layers. Then drag a line across the map for a section, or click a place.</source>
   <translation>Choisissez un MNT sous Couches. Tirez ensuite une ligne sur la carte pour une coupe, ou cliquez sur un lieu.</translation>
  </message>
  <message>
   <source>Close</source>
   <translation>Fermer</translation>
  </message>
  <message>
   <source>{}, {} high: {}; correction {} (density {}); geoid {}</source>
   <translation>{}, alt. {} : {} ; correction {} (densité {}) ; géoïde {}</translation>
  </message>
  <message>
   <source>Click a place on the map for each term there.</source>
   <translation>Cliquez sur un lieu de la carte pour y voir chaque terme.</translation>
  </message>
  <message>
   <source>computing…</source>
   <translation>calcul…</translation>
  </message>
  <message>
   <source>no input</source>
   <translation>pas de données</translation>
  </message>
  <message>
   <source>Height of the ground</source>
   <translation>Altitude du sol</translation>
  </message>
  <message>
   <source>Gravity effect</source>
   <translation>Effet sur la pesanteur</translation>
  </message>
  <message>
   <source>Geoid effect</source>
   <translation>Effet sur le géoïde</translation>
  </message>
  <message>
   <source>There is no section to save.</source>
   <translation>Il n’y a pas de coupe à enregistrer.</translation>
  </message>
  <message>
   <source>Drawing '{}'…</source>
   <translation>Tracé de « {} »…</translation>
  </message>
  <message>
   <source>Saved '{}'.</source>
   <translation>« {} » est enregistré.</translation>
  </message>
  <message>
   <source>Observed less computed gravity (mGal)</source>
   <translation>Pesanteur observée moins calculée (mGal)</translation>
  </message>
  <message>
   <source>Without the bodies</source>
   <translation>Sans les corps</translation>
  </message>
  <message>
   <source>Name of the present model</source>
   <translation>Nom du modèle actuel</translation>
  </message>
  <message>
   <source>in heights</source>
   <translation>en altitude</translation>
  </message>
  <message>
   <source>in the geoid</source>
   <translation>sur le géoïde</translation>
  </message>
  <message>
   <source>in gravity</source>
   <translation>en pesanteur</translation>
  </message>
  <message>
   <source>Keep it</source>
   <translation>Le garder</translation>
  </message>
  <message>
   <source>Remove</source>
   <translation>Supprimer</translation>
  </message>
  <message>
   <source>Map the difference</source>
   <translation>Carte de la différence</translation>
  </message>
  <message>
   <source>Does 3D matter here?</source>
   <translation>La 3D compte-t-elle ?</translation>
  </message>
  <message>
   <source>How far heights and the geoid would be off with a lateral model, in millimetres.</source>
   <translation>L’erreur, en millimètres, qu’un modèle latéral ferait sur les altitudes et le géoïde.</translation>
  </message>
  <message>
   <source>Compare with</source>
   <translation>Comparer à</translation>
  </message>
  <message>
   <source>Nothing</source>
   <translation>Rien</translation>
  </message>
  <message>
   <source>Scenario</source>
   <translation>Scénario</translation>
  </message>
  <message>
   <source>Keeping '{}'…</source>
   <translation>Enregistrement de « {} »…</translation>
  </message>
  <message>
   <source>The model differs from '{}' by up to {:.1f} mm in heights, {:.1f} mm in the geoid and {:.2f} mGal.</source>
   <translation>Le modèle diffère de « {} » d’au plus {:.1f} mm en altitude, {:.1f} mm sur le géoïde et {:.2f} mGal.</translation>
  </message>
  <message>
   <source>Model less '{}'</source>
   <translation>Modèle moins « {} »</translation>
  </message>
  <message>
   <source>What the bodies add</source>
   <translation>Ce qu’ajoutent les corps</translation>
  </message>
  <message>
   <source>Comparing the models…</source>
   <translation>Comparaison des modèles…</translation>
  </message>
  <message>
   <source>Before the edit</source>
   <translation>Avant la modification</translation>
  </message>
  <message>
   <source>Gravity effect (mGal)</source>
   <translation>Effet sur g (mGal)</translation>
  </message>
  <message>
   <source>Height correction (mm)</source>
   <translation>Correction d’altitude (mm)</translation>
  </message>
  <message>
   <source>Geoid effect (mm)</source>
   <translation>Effet sur le géoïde (mm)</translation>
  </message>
  <message>
   <source>Height (m), from {} to {}</source>
   <translation>Altitude (m), {} → {}</translation>
  </message>
  <message>
   <source>Observed: rms misfit {:.2f}</source>
   <translation>Observé : EMQ {:.2f}</translation>
  </message>
  <message>
   <source>Vertical exaggeration {}×</source>
   <translation>Exagération verticale {}×</translation>
  </message>
  <message>
   <source>The model is so wide that the geoid's curve rests on cells of {:.0f} m, and may be off by millimetres. 'Cross-section with gravity' refines them.</source>
   <translation>Le modèle est si étendu que la courbe du géoïde repose sur des mailles de {:.0f} m, et peut être fausse de quelques millimètres. « Coupe avec gravimétrie » les affine.</translation>
  </message>
  <message>
   <source>The density raster of the scenario '{}' is no longer in the project.</source>
   <translation>Le raster de densité du scénario « {} » n’est plus dans le projet.</translation>
  </message>
  <message>
   <source>No station stands on the DEM's land. Check their CRS and their heights.</source>
   <translation>Aucune station n’est sur les terres du MNT. Vérifiez leur SCR et leurs altitudes.</translation>
  </message>
  <message>
   <source>The DEM '{}' has no heights there.</source>
   <translation>Le MNT « {} » n’a pas d’altitudes à cet endroit.</translation>
  </message>
 </context>
</TS>
