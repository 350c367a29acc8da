<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
 <!-- Model-translated: no native speaker has reviewed it. -->
 <context>
  <name>OrthoGeoid</name>
  <message>
   <source>Two outputs are both '{}'. Give each a name of its own.</source>
   <translation>Deux sorties s’appellent « {} ». Donnez à chacune son propre nom.</translation>
  </message>
  <message>
   <source>'{}' and '{}' share one style file, so only the first keeps its style.</source>
   <translation>« {} » et « {} » partagent un même fichier de style : seule la première couche garde son style.</translation>
  </message>
  <message>
   <source>There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.</source>
   <translation>La mémoire est insuffisante. Découpez le MNT, ou choisissez une emprise plus petite ou une grille moins fine.</translation>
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
   <source>Use it to publish a grid of corrections, a geoid or any other grid from this toolbox. The page has colours, hill shading, labelled contours, a legend, a scale bar, a graticule, and the inputs and settings that made the grid.
The layout stays in the project, under Project &gt; Layouts, for you to edit. Its contours are saved beside the map.</source>
   <translation>Sert à publier une grille de corrections, un géoïde ou toute autre grille de cette boîte à outils. La page comporte des couleurs, un ombrage, des isolignes étiquetées, une légende, une échelle graphique, un graticule, ainsi que les entrées et les paramètres qui ont produit la grille.
La mise en page reste dans le projet, sous Projet &gt; Mises en page, où vous pouvez la modifier. Ses isolignes sont enregistrées à côté de la carte.</translation>
  </message>
  <message>
   <source>Grid</source>
   <translation>Grille</translation>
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
   <source>The first is the main result.</source>
   <translation>La première est le résultat principal.</translation>
  </message>
  <message>
   <source>DEM</source>
   <translation>MNT</translation>
  </message>
  <message>
   <source>For the hill shading.</source>
   <translation>Pour l’ombrage.</translation>
  </message>
  <message>
   <source>Benchmarks or other features</source>
   <translation>Repères ou autres entités</translation>
  </message>
  <message>
   <source>Drawn on top, in their own style.</source>
   <translation>Dessinés par-dessus, avec leur propre style.</translation>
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
   <source>Paper</source>
   <translation>Papier</translation>
  </message>
  <message>
   <source>In landscape.</source>
   <translation>En orientation paysage.</translation>
  </message>
  <message>
   <source>Resolution (dots per inch)</source>
   <translation>Résolution (points par pouce)</translation>
  </message>
  <message>
   <source>Of a PNG, and of the pictures in a PDF.</source>
   <translation>Celle d’un PNG, et des images d’un PDF.</translation>
  </message>
  <message>
   <source>PDF files (*.pdf);;PNG files (*.png)</source>
   <translation>Fichiers PDF (*.pdf);;Fichiers PNG (*.png)</translation>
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
   <source>Contours</source>
   <translation>Isolignes</translation>
  </message>
  <message>
   <source>Layout</source>
   <translation>Mise en page</translation>
  </message>
  <message>
   <source>'{}' must end in .pdf or .png.</source>
   <translation>« {} » doit se terminer par .pdf ou .png.</translation>
  </message>
  <message>
   <source>'{}' could not be written. Try a lower resolution.</source>
   <translation>Impossible d’écrire « {} ». Essayez une résolution plus faible.</translation>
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
It finds the columns of the position by their names or values, and asks if that is not safe. No row is dropped for lack of a position.
Columns &lt;b&gt;h&lt;/b&gt; and &lt;b&gt;H&lt;/b&gt; side by side become &lt;b&gt;h_ell&lt;/b&gt; and &lt;b&gt;H_ortho&lt;/b&gt;.</source>
   <translation>Crée une couche de points à partir des repères ou des stations d’un fichier texte ou d’un classeur, pris tel quel : avec ou sans en-tête, avec des lignes de titre, des points-virgules, des virgules décimales, ou des degrés, minutes et secondes.
Les colonnes de la position sont reconnues à leur nom ou à leurs valeurs ; en cas de doute, elles vous sont demandées. Aucune ligne n’est écartée faute de position.
Des colonnes &lt;b&gt;h&lt;/b&gt; et &lt;b&gt;H&lt;/b&gt; présentes ensemble deviennent &lt;b&gt;h_ell&lt;/b&gt; et &lt;b&gt;H_ortho&lt;/b&gt;.</translation>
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
   <source>A name, or a number from 1. '4 5 6' joins degrees, minutes and seconds. By default it is found.</source>
   <translation>Un nom, ou un numéro à partir de 1. « 4 5 6 » réunit degrés, minutes et secondes. Par défaut, la colonne est détectée.</translation>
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
   <source>By default, degrees of WGS 84.</source>
   <translation>Par défaut, WGS 84 en degrés.</translation>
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
   <source>Such as cp1250 or shift_jis. By default Unicode, or else Western European.</source>
   <translation>Par exemple cp1250 ou shift_jis. Par défaut Unicode, sinon Europe occidentale.</translation>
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
   <source>'{}' is no CRS that QGIS knows.</source>
   <translation>« {} » n’est pas un SCR connu de QGIS.</translation>
  </message>
  <message>
   <source>'{}' is empty, or cannot be opened as a spreadsheet.</source>
   <translation>« {} » est vide, ou ne peut pas être ouvert comme classeur.</translation>
  </message>
  <message>
   <source>'{}' has the sheets {}. Name one of them under Advanced.</source>
   <translation>« {} » contient les feuilles {}. Indiquez-en une dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>Correction from Helmert to rigorous orthometric heights</source>
   <translation>Correction des altitudes de Helmert en altitudes orthométriques rigoureuses</translation>
  </message>
  <message>
   <source>Correction to Helmert heights for the terrain</source>
   <translation>Correction des altitudes de Helmert due au terrain</translation>
  </message>
  <message>
   <source>Correction to Helmert heights for the density of the rock</source>
   <translation>Correction des altitudes de Helmert due à la densité des roches</translation>
  </message>
  <message>
   <source>Correction to Helmert heights for the masses below the geoid</source>
   <translation>Correction des altitudes de Helmert due aux masses sous le géoïde</translation>
  </message>
  <message>
   <source>Standard deviation of the height correction</source>
   <translation>Écart-type de la correction d’altitude</translation>
  </message>
  <message>
   <source>Effect of density on the geoid</source>
   <translation>Effet de la densité sur le géoïde</translation>
  </message>
  <message>
   <source>Density of the topography</source>
   <translation>Densité de la topographie</translation>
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
   <source>Standard deviation</source>
   <translation>Écart-type</translation>
  </message>
  <message>
   <source>Add the correction to a Helmert height to get the rigorous height (Santos et al. 2006).</source>
   <translation>Ajoutez la correction à une altitude de Helmert pour obtenir l’altitude rigoureuse (Santos et al. 2006).</translation>
  </message>
  <message>
   <source>The total is partial: it lacks {}.</source>
   <translation>Le total est partiel : il lui manque {}.</translation>
  </message>
  <message>
   <source>The file does not record how it was made.</source>
   <translation>Le fichier n’indique pas comment il a été produit.</translation>
  </message>
  <message>
   <source>Beyond the DEMs: ETOPO5 (NOAA)</source>
   <translation>Au-delà des MNT : ETOPO5 (NOAA)</translation>
  </message>
  <message>
   <source>Other settings are the defaults.</source>
   <translation>Les autres paramètres ont leur valeur par défaut.</translation>
  </message>
  <message>
   <source>Build a density model from polygons</source>
   <translation>Construire un modèle de densité à partir de polygones</translation>
  </message>
  <message>
   <source>geology,lithology,rock,rasterize,lateral</source>
   <translation>géologie,lithologie,roche,rastériser,latéral,masse volumique</translation>
  </message>
  <message>
   <source>Turns a geological map into the density raster that the other algorithms take.
Each polygon needs a density, or a rock name that is in the table. The built-in table has textbook values for common rocks: local measurements are better. A layer made with 'New density layer' needs no fields chosen.
The bands &lt;b&gt;density&lt;/b&gt; and &lt;b&gt;sigma&lt;/b&gt;, in kg/m³, are means over each cell by area. Where polygons overlap, the later one wins. Gaps and unknown rocks count as 2670 kg/m³. The log lists all three, and any repaired outlines, with their areas.</source>
   <translation>Transforme une carte géologique en raster de densité, tel que l’attendent les autres algorithmes.
Chaque polygone doit avoir une densité, ou un nom de roche qui figure dans la table. La table intégrée donne les valeurs des manuels pour les roches courantes : des mesures locales sont préférables. Pour une couche créée avec « Nouvelle couche de densité », il n’y a aucun champ à choisir.
Les bandes &lt;b&gt;density&lt;/b&gt; et &lt;b&gt;sigma&lt;/b&gt;, en kg/m³, sont des moyennes sur chaque cellule, pondérées par la surface. Là où des polygones se chevauchent, le dernier l’emporte. Les lacunes et les roches inconnues comptent pour 2670 kg/m³. Le journal liste ces trois cas, ainsi que les contours réparés, avec leurs surfaces.</translation>
  </message>
  <message>
   <source>Rock units</source>
   <translation>Unités lithologiques</translation>
  </message>
  <message>
   <source>Polygons in any CRS.</source>
   <translation>Polygones dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>Density (kg/m³)</source>
   <translation>Densité (kg/m³)</translation>
  </message>
  <message>
   <source>Where it is filled in, it wins over the rock name.</source>
   <translation>Si elle est renseignée, elle l’emporte sur le nom de la roche.</translation>
  </message>
  <message>
   <source>Rock name</source>
   <translation>Nom de la roche</translation>
  </message>
  <message>
   <source>Matched with the table's names and synonyms. A longer text, such as 'biotite granite', must name just one rock.</source>
   <translation>Comparé aux noms et aux synonymes de la table (en anglais dans la table intégrée). Un texte plus long, comme « biotite granite », ne doit nommer qu’une seule roche.</translation>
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
   <source>Your own rock table</source>
   <translation>Votre propre table de roches</translation>
  </message>
  <message>
   <source>Tables (*.csv *.tsv *.txt *.xlsx *.ods)</source>
   <translation>Tables (*.csv *.tsv *.txt *.xlsx *.ods)</translation>
  </message>
  <message>
   <source>Replaces the built-in table. Its columns are rock, density, and optionally min, max, sigma and synonyms.</source>
   <translation>Remplace la table intégrée. Ses colonnes sont rock, density et, en option, min, max, sigma et synonyms.</translation>
  </message>
  <message>
   <source>Density model</source>
   <translation>Modèle de densité</translation>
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
   <source>'{}' cannot be opened as a table.</source>
   <translation>Impossible d’ouvrir « {} » comme table.</translation>
  </message>
  <message>
   <source>geology,body,lake,sediment,Stokes,Helmert,DTE,PITE,3D</source>
   <translation>géologie,corps,lac,sédiment,Stokes,Helmert,DTE,PITE,3D</translation>
  </message>
  <message>
   <source>Maps how much a Stokes-Helmert geoid changes when the rock is not all of 2670 kg/m³. Give a density raster, 3D bodies, or both; strata and 3D rasters are under Advanced.
The first band, &lt;b&gt;n_total&lt;/b&gt; (m), is what to add to a geoid made with constant density. It is the sum of &lt;b&gt;n_dte&lt;/b&gt;, &lt;b&gt;n_site&lt;/b&gt; and &lt;b&gt;n_pite&lt;/b&gt;, and also of &lt;b&gt;n_lateral&lt;/b&gt; and &lt;b&gt;n_3d&lt;/b&gt;, which is what 3D density adds. &lt;b&gt;dte&lt;/b&gt; is in mGal.
The extent and the cell size only choose where results are shown: the integration covers the whole density model, as finely as it needs.</source>
   <translation>Cartographie la variation d’un géoïde de Stokes-Helmert lorsque la roche n’a pas partout une densité de 2670 kg/m³. Fournissez un raster de densité, des corps 3D, ou les deux ; les strates et les rasters 3D sont dans les Paramètres avancés.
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
   <source>Integration step (m)</source>
   <translation>Pas d’intégration (m)</translation>
  </message>
  <message>
   <source>The finest cell of Stokes's integral. By default it is halved until the result settles to 1 % of its peak.</source>
   <translation>La plus petite cellule de l’intégrale de Stokes. Par défaut, le pas est divisé par deux jusqu’à ce que le résultat se stabilise à 1 % de son maximum.</translation>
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
   <source>Topographic effects at points</source>
   <translation>Effets topographiques en des points</translation>
  </message>
  <message>
   <source>DTE,SITE,PITE,Helmert,condensation,gravity,geoid,indirect</source>
   <translation>DTE,SITE,PITE,Helmert,condensation,pesanteur,géoïde,indirect</translation>
  </message>
  <message>
   <source>Gives the effects of condensing the topography onto the geoid (Helmert's second method), as a geoid computation needs them at gravity stations.
&lt;b&gt;dte&lt;/b&gt; and &lt;b&gt;site&lt;/b&gt; (mGal): the direct and the secondary indirect effect. Add both to a free-air anomaly.
&lt;b&gt;pite&lt;/b&gt; (m): the primary indirect effect. Add it to the co-geoid.
Those three are for 2670 kg/m³. &lt;b&gt;dte_rho&lt;/b&gt;, &lt;b&gt;site_rho&lt;/b&gt; and &lt;b&gt;pite_rho&lt;/b&gt; are what the anomalous density adds, and NULL without a density model. With 3D density, &lt;b&gt;dte_3d&lt;/b&gt;, &lt;b&gt;site_3d&lt;/b&gt; and &lt;b&gt;pite_3d&lt;/b&gt; show how much of that the reference model lacks.</source>
   <translation>Donne les effets de la condensation de la topographie sur le géoïde (seconde méthode de Helmert), dont un calcul de géoïde a besoin aux stations gravimétriques.
&lt;b&gt;dte&lt;/b&gt; et &lt;b&gt;site&lt;/b&gt; (mGal) : l’effet direct et l’effet indirect secondaire. Ajoutez les deux à une anomalie à l’air libre.
&lt;b&gt;pite&lt;/b&gt; (m) : l’effet indirect primaire. Ajoutez-le au cogéoïde.
Ces trois effets valent pour 2670 kg/m³. &lt;b&gt;dte_rho&lt;/b&gt;, &lt;b&gt;site_rho&lt;/b&gt; et &lt;b&gt;pite_rho&lt;/b&gt; sont l’apport de l’anomalie de densité, et valent NULL sans modèle de densité. Avec une densité 3D, &lt;b&gt;dte_3d&lt;/b&gt;, &lt;b&gt;site_3d&lt;/b&gt; et &lt;b&gt;pite_3d&lt;/b&gt; indiquent la part de cet apport qui manque au modèle de référence.</translation>
  </message>
  <message>
   <source>Points</source>
   <translation>Points</translation>
  </message>
  <message>
   <source>Height (m)</source>
   <translation>Altitude (m)</translation>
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
   <source>3D bodies</source>
   <translation>Corps 3D</translation>
  </message>
  <message>
   <source>Outlines of buried bodies. A layer made with 'New 3D body layer' needs nothing more; for any other, choose its fields under Advanced. Bodies are clipped to the space between the geoid and the surface.</source>
   <translation>Contours de corps enfouis. Une couche créée avec « Nouvelle couche de corps 3D » suffit ; pour toute autre, choisissez ses champs dans les Paramètres avancés. Les corps sont limités à l’espace compris entre le géoïde et la surface.</translation>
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
   <source>Strata: their bottoms (m)</source>
   <translation>Strates : leurs bases (m)</translation>
  </message>
  <message>
   <source>Rasters such as a lake's depth or a sediment's thickness, from the top down. The first stratum starts at the surface.</source>
   <translation>Des rasters tels que la profondeur d’un lac ou l’épaisseur de sédiments, de haut en bas. La première strate commence à la surface.</translation>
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
   <source>Strata: densities (kg/m³)</source>
   <translation>Strates : densités (kg/m³)</translation>
  </message>
  <message>
   <source>One for each raster, for the stratum above it, such as: 1000, 2100</source>
   <translation>Une par raster, pour la strate située au-dessus, par exemple : 1000, 2100</translation>
  </message>
  <message>
   <source>Levels: density (kg/m³)</source>
   <translation>Niveaux : densité (kg/m³)</translation>
  </message>
  <message>
   <source>A raster with a band for each level. Where it has no data, the lateral model holds.</source>
   <translation>Un raster avec une bande par niveau. Là où il n’a pas de données, le modèle latéral s’applique.</translation>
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
   <source>Show what 3D adds to</source>
   <translation>Référence pour l’apport de la 3D</translation>
  </message>
  <message>
   <source>The 2D model that the 3D one is compared with: 2670 kg/m³, the density raster, or the 3D model's own mean from the geoid to the surface. Totals do not depend on it.</source>
   <translation>Le modèle 2D auquel le modèle 3D est comparé : 2670 kg/m³, le raster de densité, ou la moyenne du modèle 3D lui-même entre le géoïde et la surface. Les totaux n’en dépendent pas.</translation>
  </message>
  <message>
   <source>one for each raster of the strata</source>
   <translation>un par raster de strate</translation>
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
   <source>The bodies are read from the fields: {}.</source>
   <translation>Les corps sont lus dans les champs : {}.</translation>
  </message>
  <message>
   <source>These fields of the bodies were not chosen, and are not used: {}.</source>
   <translation>Ces champs des corps n’ont pas été choisis et ne sont pas utilisés : {}.</translation>
  </message>
  <message>
   <source>Choose the field of '{}' that has the bodies' density, or their contrast.</source>
   <translation>Choisissez le champ de « {} » qui contient la densité des corps, ou leur contraste.</translation>
  </message>
  <message>
   <source>'{}' has no bodies, or none is selected.</source>
   <translation>« {} » ne contient aucun corps, ou aucun n’est sélectionné.</translation>
  </message>
  <message>
   <source>'{}' must be numbers separated by commas, not '{}'.</source>
   <translation>« {} » doit contenir des nombres séparés par des virgules, et non « {} ».</translation>
  </message>
  <message>
   <source>'{}' has {} numbers, but needs {}: {}.</source>
   <translation>« {} » contient {} nombre(s), mais il en faut {} : {}.</translation>
  </message>
  <message>
   <source>The input's field '{}' is named '{}' in the output, since its name is taken.</source>
   <translation>Le champ d’entrée « {} » s’appelle « {} » en sortie, car son nom est déjà pris.</translation>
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
   <source>'{}' has no field '{}'. Its fields are: {}.</source>
   <translation>« {} » n’a pas de champ « {} ». Ses champs sont : {}.</translation>
  </message>
  <message>
   <source>The heights of '{}' were converted from feet. All results are in metres.</source>
   <translation>Les altitudes de « {} », en pieds, ont été converties. Tous les résultats sont en mètres.</translation>
  </message>
  <message>
   <source>feature {}</source>
   <translation>entité {}</translation>
  </message>
  <message>
   <source>The field '{}' of '{}'</source>
   <translation>Le champ « {} » de « {} »</translation>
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
   <source>Normal</source>
   <translation>Normale</translation>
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
   <source>Observed gravity (mGal)</source>
   <translation>Pesanteur observée (mGal)</translation>
  </message>
  <message>
   <source>Gravity at each point. Where it is empty, it is predicted from the anomalies.</source>
   <translation>La pesanteur en chaque point. Là où elle manque, elle est prédite à partir des anomalies.</translation>
  </message>
  <message>
   <source>Gravity anomalies (mGal)</source>
   <translation>Anomalies de pesanteur (mGal)</translation>
  </message>
  <message>
   <source>A grid to predict gravity from. Without observed gravity or anomalies, normal gravity is a rough stand-in.</source>
   <translation>Une grille pour prédire la pesanteur. Sans pesanteur observée ni anomalies, la pesanteur normale sert d’approximation grossière.</translation>
  </message>
  <message>
   <source>The anomalies are</source>
   <translation>Type des anomalies</translation>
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
   <source>Free-air anomalies hold for the mean height of their cells. With a DEM, they are carried to each point's.</source>
   <translation>Les anomalies à l’air libre valent pour l’altitude moyenne de leur cellule. Avec un MNT, elles sont ramenées à l’altitude de chaque point.</translation>
  </message>
  <message>
   <source>'{}' cannot be opened as a grid.</source>
   <translation>Impossible d’ouvrir « {} » comme grille.</translation>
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
   <source>Gravity over lakes from altimetry</source>
   <translation>Pesanteur sur les lacs par altimétrie</translation>
  </message>
  <message>
   <source>satellite,collocation,tau test,outlier,free-air,ship,Kingdon</source>
   <translation>satellite,collocation,test tau,valeur aberrante,air libre,navire,Kingdon</translation>
  </message>
  <message>
   <source>Gives free-air anomalies over a lake from the slopes of its surface along satellite tracks, by collocation with the gravity on its shores.
The bands are &lt;b&gt;free_air&lt;/b&gt;, its &lt;b&gt;sigma&lt;/b&gt; and the global &lt;b&gt;model&lt;/b&gt;'s own anomaly (mGal). 'Compute a geoid' takes the result as its grid, alone or beside stations. The tracks come back with their outliers named in &lt;b&gt;status&lt;/b&gt;.
It assumes level water and low shores. It has been tested on simulated tracks only.</source>
   <translation>Donne les anomalies à l’air libre sur un lac à partir des pentes de sa surface le long des traces de satellites, par collocation avec la pesanteur sur ses rives.
Les bandes sont &lt;b&gt;free_air&lt;/b&gt;, son écart-type &lt;b&gt;sigma&lt;/b&gt; et &lt;b&gt;model&lt;/b&gt;, l’anomalie du modèle global lui-même (mGal). « Calculer un géoïde » accepte le résultat comme grille, seul ou avec des stations. Les traces sont rendues avec leurs valeurs aberrantes signalées dans &lt;b&gt;status&lt;/b&gt;.
La méthode suppose une eau de niveau et des rives basses. Elle n’a été testée que sur des traces simulées.</translation>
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
   <source>Above the ellipsoid, retracked and corrected.</source>
   <translation>Au-dessus de l’ellipsoïde, après retracking et corrections.</translation>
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
   <source>In any CRS.</source>
   <translation>Dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>Or free-air anomalies.</source>
   <translation>Ou des anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>Height of the stations (m)</source>
   <translation>Altitude des stations (m)</translation>
  </message>
  <message>
   <source>Above sea level.</source>
   <translation>Au-dessus du niveau de la mer.</translation>
  </message>
  <message>
   <source>By default, that of the tracks.</source>
   <translation>Par défaut, celle des traces.</translation>
  </message>
  <message>
   <source>Cell size (degrees)</source>
   <translation>Taille de cellule (degrés)</translation>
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
   <source>Sigma of each station (mGal)</source>
   <translation>Écart-type de chaque station (mGal)</translation>
  </message>
  <message>
   <source>Of its anomaly.</source>
   <translation>Celui de son anomalie.</translation>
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
   <source>Choose the field of '{}' that holds the free-air anomaly.</source>
   <translation>Choisissez le champ de « {} » qui contient l’anomalie à l’air libre.</translation>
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
   <source>Computes a Stokes-Helmert geoid from gravity, a DEM and a global model, best one from satellites alone. Give stations or a grid of free-air anomalies. With both, the grid fills the stations' gaps.
The bands are &lt;b&gt;geoid&lt;/b&gt;, &lt;b&gt;quasigeoid&lt;/b&gt; and &lt;b&gt;sigma&lt;/b&gt;, in metres above GRS80, then the components and the error budget. The report maps them all.
Gravity and the DEM should reach a degree beyond the extent; the log says if they do not. Test the result with 'Compare GNSS/levelling with a geoid' before you publish it.</source>
   <translation>Calcule un géoïde de Stokes-Helmert à partir de la pesanteur, d’un MNT et d’un modèle global, de préférence purement satellitaire. Fournissez des stations ou une grille d’anomalies à l’air libre. Avec les deux, la grille comble les lacunes des stations.
Les bandes sont &lt;b&gt;geoid&lt;/b&gt;, &lt;b&gt;quasigeoid&lt;/b&gt; et &lt;b&gt;sigma&lt;/b&gt;, en mètres au-dessus de GRS80, puis les composantes et le bilan d’erreur. Le rapport les cartographie toutes.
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
   <source>Geoid</source>
   <translation>Géoïde</translation>
  </message>
  <message>
   <source>The band sigma and its parts, as a map of their own.</source>
   <translation>La bande sigma et ses composantes, sur une carte à part.</translation>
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
Short waves grow, noise included, so each method has a way to stop. The report shows the convergence. Distrust the outer quarter of a degree.</source>
   <translation>Résout l’équation de Poisson pour obtenir les anomalies sur le géoïde, sur toute la grille à la fois. Fournissez la sortie de « Anomalies de Helmert », ou toute anomalie harmonique au-dessus du géoïde, avec un MNT.
Les bandes sont &lt;b&gt;anomaly&lt;/b&gt;, sur le géoïde, et &lt;b&gt;effect&lt;/b&gt;, l’effet du prolongement (mGal). Les moindres carrés ajoutent &lt;b&gt;sigma&lt;/b&gt; et acceptent aussi des points épars, au sol ou en l’air.
Les courtes longueurs d’onde sont amplifiées, bruit compris : chaque méthode a donc un moyen de s’arrêter. Le rapport montre la convergence. Méfiez-vous du quart de degré situé en bordure.</translation>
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
   <source>Scattered anomalies, for least squares</source>
   <translation>Anomalies éparses, pour les moindres carrés</translation>
  </message>
  <message>
   <source>For the output of 'Gravity anomalies at stations', leave the fields unset.</source>
   <translation>Pour la sortie de « Anomalies de pesanteur aux stations », laissez les champs vides.</translation>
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
   <source>Choose the fields of '{}' that hold the anomaly and the height.</source>
   <translation>Choisissez les champs de « {} » qui contiennent l’anomalie et l’altitude.</translation>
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
   <source>Saves a geoid or a quasigeoid in a format that other software takes. The file's ending chooses it:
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
   <source>Quasigeoid</source>
   <translation>Quasi-géoïde</translation>
  </message>
  <message>
   <source>The band of that name is exported, or else the first.</source>
   <translation>La bande correspondante (geoid ou quasigeoid) est exportée, ou à défaut la première.</translation>
  </message>
  <message>
   <source>Name of the model</source>
   <translation>Nom du modèle</translation>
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
   <source>Its ending chooses the format.</source>
   <translation>Son extension détermine le format.</translation>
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
&lt;b&gt;free_air&lt;/b&gt;: the free-air anomaly. &lt;b&gt;bouguer&lt;/b&gt;: less the attraction of the whole Earth's topography. &lt;b&gt;nt_anom&lt;/b&gt;: the no-topography anomaly, which also lacks its potential.
With a global model, &lt;b&gt;dist&lt;/b&gt; and &lt;b&gt;nt_dist&lt;/b&gt; are the disturbances, and &lt;b&gt;helmert&lt;/b&gt; is complete.
&lt;b&gt;used&lt;/b&gt; is 0 for outliers and for repeats, which are merged into their first row. Edit it to overrule that; the next step heeds it. &lt;b&gt;cv_misfit&lt;/b&gt; is the misfit to the neighbours.</source>
   <translation>Réduit la pesanteur observée et contrôle chaque station par ses voisines. Tous les résultats sont en mGal.
&lt;b&gt;free_air&lt;/b&gt; : l’anomalie à l’air libre. &lt;b&gt;bouguer&lt;/b&gt; : la même, moins l’attraction de la topographie de toute la Terre. &lt;b&gt;nt_anom&lt;/b&gt; : l’anomalie sans topographie, où le potentiel de celle-ci est aussi retiré.
Avec un modèle global, &lt;b&gt;dist&lt;/b&gt; et &lt;b&gt;nt_dist&lt;/b&gt; sont les perturbations, et &lt;b&gt;helmert&lt;/b&gt; est complet.
&lt;b&gt;used&lt;/b&gt; vaut 0 pour les valeurs aberrantes et pour les doublons, qui sont fusionnés dans leur première ligne. Modifiez ce champ pour en décider autrement ; l’étape suivante en tient compte. &lt;b&gt;cv_misfit&lt;/b&gt; est l’écart aux stations voisines.</translation>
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
   <source>Makes mean free-air anomalies from stations. It grids the smooth no-topography anomalies, and puts the terrain of each cell back from the DEM.
The bands are &lt;b&gt;free_air&lt;/b&gt;, its &lt;b&gt;sigma&lt;/b&gt; and &lt;b&gt;nt_anom&lt;/b&gt; (mGal), and the mean &lt;b&gt;height&lt;/b&gt; (m). Gaps and margins are filled from the global model. The grid is always in degrees, as the next steps need it. For a geoid, let it reach a degree beyond your area.</source>
   <translation>Calcule des anomalies moyennes à l’air libre à partir de stations. Les anomalies sans topographie, qui sont lisses, sont interpolées, puis le terrain de chaque cellule est restitué d’après le MNT.
Les bandes sont &lt;b&gt;free_air&lt;/b&gt;, son écart-type &lt;b&gt;sigma&lt;/b&gt; et &lt;b&gt;nt_anom&lt;/b&gt; (mGal), ainsi que l’altitude moyenne &lt;b&gt;height&lt;/b&gt; (m). Les lacunes et les marges sont comblées par le modèle global. La grille est toujours en degrés, comme l’exigent les étapes suivantes. Pour un géoïde, étendez-la d’un degré au-delà de votre zone.</translation>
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
   <source>Cell size (units of the DEM's CRS)</source>
   <translation>Taille de cellule (unités du SCR du MNT)</translation>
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
&lt;b&gt;helmert&lt;/b&gt; (mGal) is the anomaly plus &lt;b&gt;dte&lt;/b&gt;, &lt;b&gt;site&lt;/b&gt;, their parts for density, &lt;b&gt;atmosphere&lt;/b&gt;, the geoid-quasigeoid term &lt;b&gt;separation&lt;/b&gt;, and the ellipsoidal corrections &lt;b&gt;ell_dist&lt;/b&gt; and &lt;b&gt;ell_sphere&lt;/b&gt;.
&lt;b&gt;height&lt;/b&gt;, &lt;b&gt;known&lt;/b&gt; and &lt;b&gt;known_0&lt;/b&gt; serve the downward continuation. Add the bands that begin with &lt;b&gt;pite&lt;/b&gt; (m) to the co-geoid, to get the geoid.</source>
   <translation>Condense la topographie et l’atmosphère sur le géoïde, dans une grille d’anomalies à l’air libre.
&lt;b&gt;helmert&lt;/b&gt; (mGal) est l’anomalie plus &lt;b&gt;dte&lt;/b&gt;, &lt;b&gt;site&lt;/b&gt;, leurs parts dues à la densité, &lt;b&gt;atmosphere&lt;/b&gt;, le terme d’écart entre géoïde et quasi-géoïde &lt;b&gt;separation&lt;/b&gt;, et les corrections ellipsoïdales &lt;b&gt;ell_dist&lt;/b&gt; et &lt;b&gt;ell_sphere&lt;/b&gt;.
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
   <source>Helmert anomalies</source>
   <translation>Anomalies de Helmert</translation>
  </message>
  <message>
   <source>Gravity stations</source>
   <translation>Stations gravimétriques</translation>
  </message>
  <message>
   <source>Points in any CRS. For the output of 'Gravity anomalies at stations', leave the fields unset.</source>
   <translation>Points dans un SCR quelconque. Pour la sortie de « Anomalies de pesanteur aux stations », laissez les champs vides.</translation>
  </message>
  <message>
   <source>In the IGSN71 or an absolute datum. Small values are taken as free-air anomalies.</source>
   <translation>Dans le système IGSN71 ou une référence absolue. Les petites valeurs sont prises pour des anomalies à l’air libre.</translation>
  </message>
  <message>
   <source>Above sea level; 0 on the sea.</source>
   <translation>Au-dessus du niveau de la mer ; 0 en mer.</translation>
  </message>
  <message>
   <source>Of its anomaly: a metre in height makes 0.2 mGal.</source>
   <translation>Celui de son anomalie : un mètre d’altitude représente 0,2 mGal.</translation>
  </message>
  <message>
   <source>Outliers lie beyond (sigmas)</source>
   <translation>Seuil des valeurs aberrantes (écarts-types)</translation>
  </message>
  <message>
   <source>Stations that miss the prediction from their neighbours by more are left out. 0 keeps them all.</source>
   <translation>Les stations qui s’écartent davantage de la prédiction tirée de leurs voisines sont exclues. 0 les garde toutes.</translation>
  </message>
  <message>
   <source>Sigma of the anomalies (mGal)</source>
   <translation>Écart-type des anomalies (mGal)</translation>
  </message>
  <message>
   <source>Of each station or cell on its own, where no field or band 'sigma' gives one.</source>
   <translation>Celui de chaque station ou cellule prise isolément, si aucun champ ni aucune bande « sigma » ne le donne.</translation>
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
   <source>The grid's values are</source>
   <translation>Les valeurs de la grille sont</translation>
  </message>
  <message>
   <source>Means get the mean effects of the terrain. In mountains the two differ by tens of milligals.</source>
   <translation>Les moyennes reçoivent les effets moyens du terrain. En montagne, les deux diffèrent de dizaines de milligals.</translation>
  </message>
  <message>
   <source>Or a grid of free-air anomalies (mGal)</source>
   <translation>Ou une grille d’anomalies à l’air libre (mGal)</translation>
  </message>
  <message>
   <source>Choose the fields of '{}' that hold the gravity and the height.</source>
   <translation>Choisissez les champs de « {} » qui contiennent la pesanteur et l’altitude.</translation>
  </message>
  <message>
   <source>'{}' has been checked before: its field 'used' says which stations count, whatever the limit.</source>
   <translation>« {} » a déjà été contrôlée : son champ « used » indique les stations retenues, quel que soit le seuil.</translation>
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
   <source>Gridding</source>
   <translation>Interpolation</translation>
  </message>
  <message>
   <source>Of the no-topography anomalies. Kriging fits its covariance to them, and is the most exact.</source>
   <translation>Celle des anomalies sans topographie. Le krigeage y ajuste sa covariance ; c’est la méthode la plus exacte.</translation>
  </message>
  <message>
   <source>Correct for the atmosphere</source>
   <translation>Appliquer la correction atmosphérique</translation>
  </message>
  <message>
   <source>0.87 mGal at sea level. Turn it off if your anomalies already have it.</source>
   <translation>0,87 mGal au niveau de la mer. Décochez si vos anomalies la comprennent déjà.</translation>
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
   <source>Downward continuation</source>
   <translation>Prolongement vers le bas</translation>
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
   <source>Damping, for Tikhonov and least squares</source>
   <translation>Amortissement, pour Tikhonov et les moindres carrés</translation>
  </message>
  <message>
   <source>0.01 continues waves longer than four times the height in full. 0 gives the exact, noisy solution.</source>
   <translation>0.01 prolonge entièrement les longueurs d’onde supérieures à quatre fois l’altitude. 0 donne la solution exacte, bruitée.</translation>
  </message>
  <message>
   <source>Cell size of the integrals (degrees)</source>
   <translation>Taille de cellule des intégrales (degrés)</translation>
  </message>
  <message>
   <source>By default 1′ (0.0166666667), or that of a grid of anomalies. Ten times the cells take ten times as long.</source>
   <translation>Par défaut 1′ (0.0166666667), ou celle de la grille d’anomalies. Dix fois plus de cellules prennent dix fois plus de temps.</translation>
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
   <source>Kernel</source>
   <translation>Noyau</translation>
  </message>
  <message>
   <source>The first leaves the least to the far zone.</source>
   <translation>Le premier est celui qui laisse le moins à la zone lointaine.</translation>
  </message>
  <message>
   <source>Reference degree</source>
   <translation>Degré de référence</translation>
  </message>
  <message>
   <source>The model gives the waves up to it, and your gravity the shorter ones. By default 160.</source>
   <translation>Le modèle fournit les longueurs d’onde jusqu’à ce degré, et vos données de pesanteur les plus courtes. Par défaut 160.</translation>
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
   <source>No-topography disturbance for heights</source>
   <translation>Perturbation sans topographie pour les altitudes</translation>
  </message>
  <message>
   <source>rigorous,orthometric,gravity,Santos,c_nt</source>
   <translation>rigoureuse,orthométrique,pesanteur,Santos,c_nt</translation>
  </message>
  <message>
   <source>Makes the gravity disturbance that 'Correct Helmert heights' needs for its term c_nt. With it, the rigorous height is complete. Use the same DEM and density in both.
The bands are &lt;b&gt;nt_dist&lt;/b&gt;, on the geoid and without the topography, and its &lt;b&gt;sigma&lt;/b&gt; (mGal).
Let the grid reach 50 km or more beyond the benchmarks, if the data do.</source>
   <translation>Calcule la perturbation de pesanteur dont « Corriger les altitudes de Helmert » a besoin pour son terme c_nt. Avec elle, l’altitude rigoureuse est complète. Utilisez le même MNT et la même densité dans les deux algorithmes.
Les bandes sont &lt;b&gt;nt_dist&lt;/b&gt;, sur le géoïde et sans la topographie, et son écart-type &lt;b&gt;sigma&lt;/b&gt; (mGal).
Étendez la grille à 50 km ou plus au-delà des repères, si les données le permettent.</translation>
  </message>
  <message>
   <source>It fills the gaps and the margins, and gives the geoid's height.</source>
   <translation>Il comble les lacunes et les marges, et donne la hauteur du géoïde.</translation>
  </message>
  <message>
   <source>No-topography disturbance</source>
   <translation>Perturbation sans topographie</translation>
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
   <source>GNSS/levelling points</source>
   <translation>Points GNSS/nivellement</translation>
  </message>
  <message>
   <source>Some dozens, in any CRS.</source>
   <translation>Quelques dizaines, dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>Ellipsoidal height (m)</source>
   <translation>Hauteur ellipsoïdale (m)</translation>
  </message>
  <message>
   <source>From GNSS, on GRS80.</source>
   <translation>Issue du GNSS, sur GRS80.</translation>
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
   <source>Or ellipsoidal less levelled height (m)</source>
   <translation>Ou hauteur ellipsoïdale moins altitude nivelée (m)</translation>
  </message>
  <message>
   <source>If you have only the difference.</source>
   <translation>Si vous n’avez que la différence.</translation>
  </message>
  <message>
   <source>Orthometric</source>
   <translation>Orthométrique</translation>
  </message>
  <message>
   <source>The levelled heights are</source>
   <translation>Type d’altitude nivelée</translation>
  </message>
  <message>
   <source>Normal heights are compared with the quasigeoid.</source>
   <translation>Les altitudes normales sont comparées au quasi-géoïde.</translation>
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
   <source>'{}' is not a list of numbers that are separated by spaces.</source>
   <translation>« {} » n’est pas une liste de nombres séparés par des espaces.</translation>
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
   <source>Turns Helmert anomalies on the geoid into the co-geoid. Give the same DEM and density as in the earlier steps: they are condensed in the global model too.
&lt;b&gt;cogeoid&lt;/b&gt; (m) is the sum of the reference spheroid &lt;b&gt;n_ref&lt;/b&gt;, the near zone &lt;b&gt;n_near&lt;/b&gt;, the far zone &lt;b&gt;n_far&lt;/b&gt;, Hörmander's correction &lt;b&gt;n_centre&lt;/b&gt; and the zero-degree term &lt;b&gt;n_zero&lt;/b&gt;. &lt;b&gt;coverage&lt;/b&gt; is the share of the cap that has data.
Add the indirect effects from 'Helmert anomalies' to get the geoid.</source>
   <translation>Calcule le cogéoïde à partir des anomalies de Helmert sur le géoïde. Fournissez le même MNT et la même densité qu’aux étapes précédentes : ils sont aussi condensés dans le modèle global.
&lt;b&gt;cogeoid&lt;/b&gt; (m) est la somme du sphéroïde de référence &lt;b&gt;n_ref&lt;/b&gt;, de la zone proche &lt;b&gt;n_near&lt;/b&gt;, de la zone lointaine &lt;b&gt;n_far&lt;/b&gt;, de la correction de Hörmander &lt;b&gt;n_centre&lt;/b&gt; et du terme de degré zéro &lt;b&gt;n_zero&lt;/b&gt;. &lt;b&gt;coverage&lt;/b&gt; est la part de la calotte couverte par des données.
Ajoutez les effets indirects issus de « Anomalies de Helmert » pour obtenir le géoïde.</translation>
  </message>
  <message>
   <source>Anomalies on the geoid (mGal)</source>
   <translation>Anomalies sur le géoïde (mGal)</translation>
  </message>
  <message>
   <source>Means over cells, with all their wavelengths. In voids and beyond, the global model stands in.</source>
   <translation>Moyennes par cellule, avec toutes leurs longueurs d’onde. Dans les lacunes et au-delà, le modèle global les remplace.</translation>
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
   <source>Gravity models (*.gfc *.gz *.zip *.bz2);;All files (*.*)</source>
   <translation>Modèles de champ de pesanteur (*.gfc *.gz *.zip *.bz2);;Tous les fichiers (*.*)</translation>
  </message>
  <message>
   <source>Global gravity model</source>
   <translation>Modèle global de champ de pesanteur</translation>
  </message>
  <message>
   <source>A .gfc file as the ICGEM service publishes it, packed or not.</source>
   <translation>Un fichier .gfc tel que le publie le service ICGEM, compressé ou non.</translation>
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
   <source>Date of a time-variable model</source>
   <translation>Date, pour un modèle variable dans le temps</translation>
  </message>
  <message>
   <source>Such as 2020-06-30. By default, the model's own epoch.</source>
   <translation>Par exemple 2020-06-30. Par défaut, l’époque du modèle.</translation>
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
   <source>What the Earth's GM and W0 differ by from the ellipsoid's. For GRS80 it is about −0.93 m.</source>
   <translation>Il traduit l’écart entre le GM et le W0 de la Terre et ceux de l’ellipsoïde. Pour GRS80, il vaut environ −0,93 m.</translation>
  </message>
  <message>
   <source>Potential of the geoid, W0 (m²/s²)</source>
   <translation>Potentiel du géoïde, W0 (m²/s²)</translation>
  </message>
  <message>
   <source>62636853.4 is that of the International Height Reference System. By default, the ellipsoid's own.</source>
   <translation>62636853.4 est celui du Système international de référence des altitudes (IHRS). Par défaut, celui de l’ellipsoïde.</translation>
  </message>
  <message>
   <source>Heights above sea level in metres, in any CRS. It should reach 20 km or more beyond the area of work.</source>
   <translation>Altitudes au-dessus du niveau de la mer, en mètres, dans un SCR quelconque. Il devrait dépasser la zone de travail de 20 km ou plus.</translation>
  </message>
  <message>
   <source>The lateral model: density from the geoid to the surface, and 2670 kg/m³ outside it. g/cm³ is read too.</source>
   <translation>Le modèle latéral : la densité du géoïde à la surface, et 2670 kg/m³ en dehors du modèle. Les g/cm³ sont aussi acceptés.</translation>
  </message>
  <message>
   <source>Regional DEM</source>
   <translation>MNT régional</translation>
  </message>
  <message>
   <source>A coarser DEM in metres, used around the DEM and in its voids.</source>
   <translation>Un MNT moins fin, en mètres, utilisé autour du MNT et dans ses lacunes.</translation>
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
   <source>Without a DEM, the densities and the regional DEM are not used.</source>
   <translation>Sans MNT, les densités et le MNT régional ne sont pas utilisés.</translation>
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
   <source>Global gravity models</source>
   <translation>Modèles globaux de champ de pesanteur</translation>
  </message>
  <message>
   <source>ICGEM,gfc,EGM2008,spherical harmonics,geoid,gravity,anomaly,deflection</source>
   <translation>ICGEM,gfc,EGM2008,harmoniques sphériques,géoïde,pesanteur,anomalie,déviation</translation>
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
   <source>Tables and maps</source>
   <translation>Tables et cartes</translation>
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
You get the heights with their &lt;b&gt;sigma&lt;/b&gt;, the sections with their &lt;b&gt;residual&lt;/b&gt;, and the loops with their misclosures without gravity (&lt;b&gt;mis_raw&lt;/b&gt;) and with it (&lt;b&gt;mis_grav&lt;/b&gt;). Suspect sections are named in the log and in &lt;b&gt;status&lt;/b&gt;, and stay in the adjustment until you remove them.</source>
   <translation>Compense les dénivelées mesurées en tenant compte de la pesanteur, en cotes géopotentielles, et donne les altitudes dans le système de votre choix.
Les sections forment une table avec les noms de deux repères et la dénivelée mesurée. Les repères sont des points portant ces noms ; au moins un a une altitude connue, qui reste fixe.
Vous obtenez les altitudes avec leur écart-type &lt;b&gt;sigma&lt;/b&gt;, les sections avec leur résidu &lt;b&gt;residual&lt;/b&gt;, et les boucles avec leurs écarts de fermeture sans la pesanteur (&lt;b&gt;mis_raw&lt;/b&gt;) et avec elle (&lt;b&gt;mis_grav&lt;/b&gt;). Les sections suspectes sont signalées dans le journal et dans &lt;b&gt;status&lt;/b&gt;, et restent dans la compensation tant que vous ne les retirez pas.</translation>
  </message>
  <message>
   <source>Sections</source>
   <translation>Sections</translation>
  </message>
  <message>
   <source>A table or a line layer, with a row for each levelled section.</source>
   <translation>Une table ou une couche de lignes, avec un enregistrement par section nivelée.</translation>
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
   <source>Length (km)</source>
   <translation>Longueur (km)</translation>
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
   <source>Precision (mm per √km)</source>
   <translation>Précision (mm par √km)</translation>
  </message>
  <message>
   <source>The standard deviation of one kilometre of levelling.</source>
   <translation>L’écart-type d’un kilomètre de nivellement.</translation>
  </message>
  <message>
   <source>Benchmarks</source>
   <translation>Repères</translation>
  </message>
  <message>
   <source>A point for each name in the sections.</source>
   <translation>Un point pour chaque nom cité dans les sections.</translation>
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
   <source>They are held fixed.</source>
   <translation>Elles restent fixes.</translation>
  </message>
  <message>
   <source>System of the results</source>
   <translation>Système des résultats</translation>
  </message>
  <message>
   <source>Mader's, Niethammer's and rigorous heights need a DEM.</source>
   <translation>Les altitudes de Mader, de Niethammer et rigoureuses nécessitent un MNT.</translation>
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
   <source>The CRS of '{}' has heights in feet. Convert the known heights and the differences to metres, and assign the horizontal CRS alone.</source>
   <translation>Le SCR de « {} » donne les altitudes en pieds. Convertissez en mètres les altitudes connues et les dénivelées, puis attribuez le seul SCR horizontal.</translation>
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
&lt;b&gt;residual&lt;/b&gt; is &lt;b&gt;n_test&lt;/b&gt; (ellipsoidal less levelled) less &lt;b&gt;n_model&lt;/b&gt;. Its mean is the datum's offset, and the map shows &lt;b&gt;res_demean&lt;/b&gt;, what is left without it. Outliers are flagged in &lt;b&gt;status&lt;/b&gt;, and still count.
The report has the statistics, fitted surfaces and the agreement over baselines. Weights, corrections and further models are under Advanced.</source>
   <translation>Montre dans quelle mesure les hauteurs GNSS, les altitudes nivelées et un géoïde ou un quasi-géoïde s’accordent, et où ils divergent.
Fournissez la hauteur ellipsoïdale et l’altitude nivelée, ou bien leur différence. Précisez le type des altitudes et du modèle : les altitudes orthométriques vont avec un géoïde, et les altitudes normales avec un quasi-géoïde.
&lt;b&gt;residual&lt;/b&gt; est &lt;b&gt;n_test&lt;/b&gt; (hauteur ellipsoïdale moins altitude nivelée) moins &lt;b&gt;n_model&lt;/b&gt;. Sa moyenne est le décalage de la référence altimétrique, et la carte montre &lt;b&gt;res_demean&lt;/b&gt;, ce qui reste sans ce décalage. Les valeurs aberrantes sont signalées dans &lt;b&gt;status&lt;/b&gt;, mais restent prises en compte.
Le rapport contient les statistiques, les surfaces ajustées et l’accord sur les lignes de base. Les poids, les corrections et les autres modèles sont dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>None</source>
   <translation>Aucune</translation>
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
   <source>Points in any CRS.</source>
   <translation>Points dans un SCR quelconque.</translation>
  </message>
  <message>
   <source>From GNSS, on the model's ellipsoid.</source>
   <translation>Issue du GNSS, sur l’ellipsoïde du modèle.</translation>
  </message>
  <message>
   <source>For a model of the other kind they are converted, if you give gravity or anomalies under Advanced.</source>
   <translation>Pour un modèle de l’autre type, les altitudes sont converties, si vous fournissez la pesanteur ou des anomalies dans les Paramètres avancés.</translation>
  </message>
  <message>
   <source>Model (m)</source>
   <translation>Modèle (m)</translation>
  </message>
  <message>
   <source>A raster, or a file in any format of 'Import a geoid grid'.</source>
   <translation>Un raster, ou un fichier dans l’un des formats de « Importer une grille de géoïde ».</translation>
  </message>
  <message>
   <source>The model is</source>
   <translation>Le modèle est</translation>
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
   <source>A national model goes with the national heights.</source>
   <translation>Un modèle national va avec les altitudes nationales.</translation>
  </message>
  <message>
   <source>Of the ellipsoidal less the levelled height, for weights.</source>
   <translation>Celui de la hauteur ellipsoïdale moins l’altitude nivelée, pour les poids.</translation>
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
   <source>Corrections to Helmert heights</source>
   <translation>Corrections des altitudes de Helmert</translation>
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
   <source>Add the fields of a fitted surface</source>
   <translation>Ajouter les champs d’une surface ajustée</translation>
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
   <source>Residuals</source>
   <translation>Résidus</translation>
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
   <source>Mean, the datum's offset (m)</source>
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
   <source>{} residuals: mean {:.4f} m, standard deviation {:.4f} m.</source>
   <translation>{} résidus : moyenne {:.4f} m, écart-type {:.4f} m.</translation>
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
The new height is in a field named after its system, and &lt;b&gt;h_change&lt;/b&gt; is the new less the old.</source>
   <translation>Convertit des altitudes de n’importe quel système vers n’importe quel autre.
&lt;b&gt;La pesanteur&lt;/b&gt; est nécessaire entre une altitude orthométrique et une cote géopotentielle, une altitude dynamique ou une altitude normale. Fournissez un champ, ou une grille d’anomalies. Le champ &lt;b&gt;g_source&lt;/b&gt; indique la source utilisée.
&lt;b&gt;Un MNT&lt;/b&gt; est nécessaire pour les altitudes de Mader, de Niethammer et rigoureuses.
&lt;b&gt;Un géoïde ou un quasi-géoïde&lt;/b&gt; est nécessaire pour les hauteurs ellipsoïdales.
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
   <source>The system of the heights given.</source>
   <translation>Le système des altitudes fournies.</translation>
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
   <source>Geoid or quasigeoid (m)</source>
   <translation>Géoïde ou quasi-géoïde (m)</translation>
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
   <source>That model is</source>
   <translation>Ce modèle est</translation>
  </message>
  <message>
   <source>An ellipsoidal height less the model is a height of this kind. A national model gives the national heights.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est une altitude de ce type. Un modèle national donne les altitudes nationales.</translation>
  </message>
  <message>
   <source>Converted heights</source>
   <translation>Altitudes converties</translation>
  </message>
  <message>
   <source>The points with their new heights, coloured by the change.</source>
   <translation>Les points avec leurs nouvelles altitudes, colorés selon la variation.</translation>
  </message>
  <message>
   <source>An ellipsoidal height less the model is taken as a {} height.</source>
   <translation>Une hauteur ellipsoïdale moins le modèle est considérée comme une altitude de type « {} ».</translation>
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
&lt;b&gt;c_nt&lt;/b&gt;: the masses below the geoid. It needs a gravity disturbance.
&lt;b&gt;c_normal&lt;/b&gt;, &lt;b&gt;c_shell&lt;/b&gt;: small terms for normal gravity and the Earth's curvature.
&lt;b&gt;c_mader&lt;/b&gt;: Mader's form of c_terrain, for comparison only.
&lt;b&gt;dem_offset&lt;/b&gt;: the height less that of the DEM.
&lt;b&gt;s_total&lt;/b&gt;: the sigma of c_total, from &lt;b&gt;s_terrain&lt;/b&gt;, &lt;b&gt;s_density&lt;/b&gt; and &lt;b&gt;s_nt&lt;/b&gt;. It rests on the errors of the inputs, under Advanced, and does not hold the error of the levelling.
A term without its input is NULL, and the total is then partial: the log says by how much it can be off. Read the field &lt;b&gt;status&lt;/b&gt; before you use a height.</source>
   <translation>Transforme les altitudes orthométriques de Helmert des repères en altitudes orthométriques rigoureuses (Santos et al. 2006). En montagne, l’écart va de quelques centimètres à quelques décimètres.
La sortie contient ces nouveaux champs, en mètres :
&lt;b&gt;h_rigorous&lt;/b&gt; : l’altitude plus &lt;b&gt;c_total&lt;/b&gt;, la somme de cinq termes.
&lt;b&gt;c_terrain&lt;/b&gt; : la forme du terrain (correction de Niethammer).
&lt;b&gt;c_density&lt;/b&gt; : les roches qui n’ont pas la densité standard. Il faut un raster de densité ou une densité 3D. Avec cette dernière, &lt;b&gt;c_dens_3d&lt;/b&gt; indique la part de ce terme qui manque au modèle de référence.
&lt;b&gt;c_nt&lt;/b&gt; : les masses sous le géoïde. Il faut une perturbation de pesanteur.
&lt;b&gt;c_normal&lt;/b&gt;, &lt;b&gt;c_shell&lt;/b&gt; : de petits termes pour la pesanteur normale et la courbure de la Terre.
&lt;b&gt;c_mader&lt;/b&gt; : c_terrain sous la forme de Mader, pour comparaison seulement.
&lt;b&gt;dem_offset&lt;/b&gt; : l’altitude moins celle du MNT.
&lt;b&gt;s_total&lt;/b&gt; : l’écart-type de c_total, tiré de &lt;b&gt;s_terrain&lt;/b&gt;, &lt;b&gt;s_density&lt;/b&gt; et &lt;b&gt;s_nt&lt;/b&gt;. Il repose sur les erreurs des entrées, dans les Paramètres avancés, et ne comprend pas l’erreur du nivellement.
Un terme dont l’entrée manque vaut NULL, et le total est alors partiel : le journal indique de combien il peut être faux. Lisez le champ &lt;b&gt;status&lt;/b&gt; avant d’utiliser une altitude.</translation>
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
   <source>Rigorous heights</source>
   <translation>Altitudes rigoureuses</translation>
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
It reads ISG 1.0 and 2.0, GRAVSOFT, ICGEM .gdf, rows of latitude, longitude and value, GTX, BYN, NGS .bin and GeoTIFF. Values are not resampled. Scaled integers become plain numbers, and longitudes from 180 to 360 become negative.</source>
   <translation>Crée un GeoTIFF à partir d’une grille de géoïde ou de pesanteur que QGIS ne sait pas ouvrir, ou affiche au mauvais endroit.
Les formats lus sont ISG 1.0 et 2.0, GRAVSOFT, ICGEM .gdf, les lignes de latitude, longitude et valeur, GTX, BYN, NGS .bin et GeoTIFF. Les valeurs ne sont pas rééchantillonnées. Les entiers à facteur d’échelle deviennent des nombres ordinaires, et les longitudes de 180 à 360 deviennent négatives.</translation>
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
   <source>Columns of a plain text file</source>
   <translation>Colonnes d’un fichier texte brut</translation>
  </message>
  <message>
   <source>A heading decides, or a value beyond ±90. Failing both, latitude is taken to be first.</source>
   <translation>L’ordre est déduit de l’en-tête, ou d’une valeur au-delà de ±90. À défaut, la latitude est supposée venir en premier.</translation>
  </message>
  <message>
   <source>The values are in</source>
   <translation>Unité des valeurs</translation>
  </message>
  <message>
   <source>For the band's unit and the legend. Only feet that the file declares are converted.</source>
   <translation>Pour l’unité de la bande et la légende. Seuls les pieds déclarés par le fichier sont convertis.</translation>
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
   <source>Inspect corrections</source>
   <translation>Inspecter les corrections</translation>
  </message>
  <message>
   <source>The DEM '{}' has no heights there.</source>
   <translation>Le MNT « {} » n’a pas d’altitudes à cet endroit.</translation>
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
   <source>Height anomaly on the ellipsoid</source>
   <translation>Anomalie d’altitude sur l’ellipsoïde</translation>
  </message>
  <message>
   <source>Height anomaly</source>
   <translation>Anomalie d’altitude</translation>
  </message>
  <message>
   <source>Geoid, with the topographic term</source>
   <translation>Géoïde, avec le terme topographique</translation>
  </message>
  <message>
   <source>Gravity disturbance</source>
   <translation>Perturbation de pesanteur</translation>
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
   <source>Gravity</source>
   <translation>Pesanteur</translation>
  </message>
  <message>
   <source>Gravity on the ellipsoid</source>
   <translation>Pesanteur sur l’ellipsoïde</translation>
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
   <source>Functionals</source>
   <translation>Fonctionnelles</translation>
  </message>
  <message>
   <source>Each gives a field or a band, of the name after the colon. The map shows the first.</source>
   <translation>Chacune donne un champ ou une bande, dont le nom suit les deux-points. La carte montre la première.</translation>
  </message>
  <message>
   <source>The world relief, as smooth as the model</source>
   <translation>Le relief mondial, aussi lisse que le modèle</translation>
  </message>
  <message>
   <source>Topography for geoid and anom_bg</source>
   <translation>Topographie pour geoid et anom_bg</translation>
  </message>
  <message>
   <source>The first is what the ICGEM service does. The second adds detail that the model's own field lacks.</source>
   <translation>Le premier choix est celui du service ICGEM. Le second ajoute des détails absents du champ du modèle.</translation>
  </message>
  <message>
   <source>Global model on a grid</source>
   <translation>Modèle global sur une grille</translation>
  </message>
  <message>
   <source>Maps the geoid, height anomalies, gravity and more of a global gravity model, as the ICGEM service does, but offline. Each functional is a band.
Functionals that depend on height are taken on the DEM, at one height above the ellipsoid, or with neither on the built-in world relief. The layer's metadata record the model, its degrees, the ellipsoid and the tide system.
A model has no detail finer than 20 000 km divided by its degree.</source>
   <translation>Cartographie le géoïde, les anomalies d’altitude, la pesanteur et d’autres grandeurs d’un modèle global de champ de pesanteur, comme le service ICGEM, mais hors ligne. Chaque fonctionnelle est une bande.
Les fonctionnelles qui dépendent de l’altitude sont calculées sur le MNT, à une hauteur unique au-dessus de l’ellipsoïde ou, à défaut, sur le relief mondial intégré. Les métadonnées de la couche indiquent le modèle, ses degrés, l’ellipsoïde et le système de marée.
Un modèle n’a aucun détail plus fin que 20 000 km divisés par son degré.</translation>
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
   <source>Cell size (degrees, or units of the DEM's CRS)</source>
   <translation>Taille de cellule (degrés, ou unités du SCR du MNT)</translation>
  </message>
  <message>
   <source>By default, the DEM's, or else one that suits the model's degree.</source>
   <translation>Par défaut, celle du MNT, sinon une taille adaptée au degré du modèle.</translation>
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
   <source>Gives the geoid, height anomalies, gravity and more of a global gravity model at your points, as the ICGEM service does, but offline.
Functionals that depend on height are taken at the points' heights, or without them on the built-in world relief. The field &lt;b&gt;model&lt;/b&gt; records the model, its degrees, the ellipsoid and the tide system.
A model has no detail finer than 20 000 km divided by its degree.</source>
   <translation>Donne en vos points le géoïde, les anomalies d’altitude, la pesanteur et d’autres grandeurs d’un modèle global de champ de pesanteur, comme le service ICGEM, mais hors ligne.
Les fonctionnelles qui dépendent de l’altitude sont calculées à l’altitude des points ou, à défaut, sur le relief mondial intégré. Le champ &lt;b&gt;model&lt;/b&gt; indique le modèle, ses degrés, l’ellipsoïde et le système de marée.
Un modèle n’a aucun détail plus fin que 20 000 km divisés par son degré.</translation>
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
   <source>'{}' is not the name of a vector format. Use .gpkg, for example.</source>
   <translation>« {} » ne désigne pas un format vectoriel. Utilisez .gpkg, par exemple.</translation>
  </message>
  <message>
   <source>MapInfo files would store NULL as 0. Save '{}' as .gpkg.</source>
   <translation>Les fichiers MapInfo enregistreraient NULL comme 0. Enregistrez « {} » en .gpkg.</translation>
  </message>
  <message>
   <source>'{}' could not be written whole. Is the disk full?</source>
   <translation>Impossible d’écrire « {} » en entier. Le disque est-il plein ?</translation>
  </message>
  <message>
   <source>'{}' could not be written: {}</source>
   <translation>Impossible d’écrire « {} » : {}</translation>
  </message>
  <message>
   <source>Row {} could not be written: {}</source>
   <translation>Impossible d’écrire la ligne {} : {}</translation>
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
   <source>Points in any CRS. Every row is kept in the output.</source>
   <translation>Points dans un SCR quelconque. Toutes les lignes de la table sont conservées en sortie.</translation>
  </message>
  <message>
   <source>Height above the geoid, in metres. Numbers stored as text are read too.</source>
   <translation>Altitude au-dessus du géoïde, en mètres. Les nombres stockés sous forme de texte sont aussi lus.</translation>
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
   <source>Dask scheduler</source>
   <translation>Ordonnanceur Dask</translation>
  </message>
  <message>
   <source>Its address, such as tcp://host:8786, to compute on a cluster. By default, this machine's cores do.</source>
   <translation>Son adresse, par exemple tcp://host:8786, pour calculer sur un cluster. Par défaut, le calcul se fait sur les cœurs de cette machine.</translation>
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
   <source>No-topography gravity disturbance (mGal)</source>
   <translation>Perturbation de pesanteur sans topographie (mGal)</translation>
  </message>
  <message>
   <source>The gravity of the masses below the geoid less normal gravity, on the geoid. It gives the term c_nt.</source>
   <translation>La pesanteur des masses situées sous le géoïde moins la pesanteur normale, sur le géoïde. Elle donne le terme c_nt.</translation>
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
   <source>The area of the grid. By default, that of the input.</source>
   <translation>La zone de la grille. Par défaut, celle de l’entrée.</translation>
  </message>
  <message>
   <source>0.0083333333 is 30″, or about 900 m. By default 30″, or finer for a small area.</source>
   <translation>0.0083333333 correspond à 30″, soit environ 900 m. Par défaut 30″, ou plus fin pour une petite zone.</translation>
  </message>
  <message>
   <source>Extent</source>
   <translation>Emprise</translation>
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
   <source>A GeoTIFF with named bands.</source>
   <translation>Un GeoTIFF à bandes nommées.</translation>
  </message>
  <message>
   <source>Lines of the grid's first band. Every fifth is an index line.</source>
   <translation>Isolignes de la première bande de la grille. Une sur cinq est une courbe maîtresse.</translation>
  </message>
  <message>
   <source>The extent cannot be expressed in the CRS of the grid.</source>
   <translation>L’emprise ne peut pas être exprimée dans le SCR de la grille.</translation>
  </message>
  <message>
   <source>'{}' has no points, or none is selected.</source>
   <translation>« {} » ne contient aucun point, ou aucun n’est sélectionné.</translation>
  </message>
  <message>
   <source>{} features of '{}' have several points, and so no one position. Split them with 'Multipart to singleparts'.</source>
   <translation>{} entités de « {} » ont plusieurs points, et donc pas de position unique. Séparez-les avec « De morceaux multiples à morceaux uniques ».</translation>
  </message>
  <message>
   <source>'{}' is a web or virtual layer, whose values cannot be read. Save it as a GeoTIFF, or use its source.</source>
   <translation>« {} » est une couche web ou virtuelle, dont les valeurs ne peuvent pas être lues. Enregistrez-la en GeoTIFF, ou utilisez sa source.</translation>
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
   <source>Its standard deviation (kg/m³)</source>
   <translation>Son écart-type (kg/m³)</translation>
  </message>
  <message>
   <source>Rock units. Turn them into a raster with 'Build a density model from polygons'.</source>
   <translation>Unités lithologiques. Transformez-les en raster avec « Construire un modèle de densité à partir de polygones ».</translation>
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
   <source>Rock</source>
   <translation>Roche</translation>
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
   <source>Heights above sea level.</source>
   <translation>Altitudes au-dessus du niveau de la mer.</translation>
  </message>
  <message>
   <source>Density</source>
   <translation>Densité</translation>
  </message>
  <message>
   <source>A raster, or polygons with a field density or rock.</source>
   <translation>Un raster, ou des polygones avec un champ density ou rock.</translation>
  </message>
  <message>
   <source>A layer made with 'New 3D body layer'.</source>
   <translation>Une couche créée avec « Nouvelle couche de corps 3D ».</translation>
  </message>
  <message>
   <source>Disturbance</source>
   <translation>Perturbation</translation>
  </message>
  <message>
   <source>Save the profile…</source>
   <translation>Enregistrer le profil…</translation>
  </message>
  <message>
   <source>Choose a DEM. Then click a place on the map, or drag a line across it.</source>
   <translation>Choisissez un MNT. Cliquez ensuite sur un lieu de la carte, ou faites glisser pour y tracer une ligne.</translation>
  </message>
  <message>
   <source>The line leaves the Earth.</source>
   <translation>La ligne sort de la Terre.</translation>
  </message>
  <message>
   <source>The place</source>
   <translation>Le lieu</translation>
  </message>
  <message>
   <source>Computing…</source>
   <translation>Calcul en cours…</translation>
  </message>
  <message>
   <source>Choose a DEM first.</source>
   <translation>Choisissez d’abord un MNT.</translation>
  </message>
  <message>
   <source>Pictures (*.png *.pdf *.svg)</source>
   <translation>Images (*.png *.pdf *.svg)</translation>
  </message>
  <message>
   <source>'{}' must end in .png, .pdf or .svg.</source>
   <translation>« {} » doit se terminer par .png, .pdf ou .svg.</translation>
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
   <source>pip finds them installed, so they are broken. Reinstall them, or QGIS.</source>
   <translation>pip les trouve déjà installés : ils sont donc endommagés. Réinstallez-les, ou réinstallez QGIS.</translation>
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
   <source>Total</source>
   <translation>Total</translation>
  </message>
  <message>
   <source>Terrain</source>
   <translation>Terrain</translation>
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
   <source>Distance (km)</source>
   <translation>Distance (km)</translation>
  </message>
  <message>
   <source>Correction ({})</source>
   <translation>Correction ({})</translation>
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
   <source>OrthoGeoid sample</source>
   <translation>Exemple OrthoGeoid</translation>
  </message>
  <message>
   <source>The DEM is real. The benchmarks and densities are made up.</source>
   <translation>Le MNT est réel. Les repères et les densités sont fictifs.</translation>
  </message>
  <message>
   <source>up to {1:g} cm</source>
   <translation>jusqu’à {1:g} cm</translation>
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
   <source>{0} to {1} {2}</source>
   <translation>{0} à {1} {2}</translation>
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
   <source>no result</source>
   <translation>pas de résultat</translation>
  </message>
  <message>
   <source>every {:g} {}</source>
   <translation>équidistance {:g} {}</translation>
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
 </context>
</TS>
