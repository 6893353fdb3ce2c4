"""The words that any header may have beside its name.

The names are in the modules for each kind of table. There, a role has groups of spellings, and an
earlier group wins. They leave out the `FILLERS`, the `QUALIFIERS`, and the marks of a number or a
name.
"""

Roles = dict[str, tuple[str, ...]]

FILLERS = "of the de d du des del la le l el der do da di della"
ABBREVIATIONS = {"tps": "temps", "bearb": "bearbeitungs", "tpo": "tiempo", "cant": "cantidad"}
NUMBER_MARKS = (
    "id no nr num number nbr index code nummer numéro código cod 号 编号 编码 代码 號 "
    "codice numer kod kodu numarası 番号 コード"
)
NAME_MARKS = (
    "name description desc bezeichnung nom libellé nombre descripción 名称 名 "
    "nome descrição descrizione nazwa opis naam omschrijving adı"
)
QUALIFIERS = (
    "planned plan expected estimated est standard std base target required req soll geplant "
    "geplante geplanter vorgabe prévu prévue prévues attendue alloué théorique previsto prevista "
    "esperada estimado estimada estándar 计划 标准 预计 额定 加工 joboper jobhead jobopdtl "
    "jobasmbl "
    "operations activity task padrão planejado planejada planeado stimato stimata pianificata "
    "planowany planowana przewidywany oczekiwany geplande verwachte standaard planlanan beklenen "
    "standart 予定 計画 標準"
)

PER = "per pro je par por 每 na"
PIECES = (
    "piece pieces pc pcs pce unit units part parts item items ea stück stueck stk st einheit me "
    "pièce pièces unité u pieza piezas pza unidad ud 件 个 "
    "peça peças un unidade pezzo pezzi pz szt sztuka sztukę stuk stuks eenheid adet 個"
)
PER_PIECE = (
    "each unitaire unitario 单件 每件 stückzeit einzelzeit te unittime piecetime unitruntime "
    "jednostkowy tj stuktijd birim"
)

#: Words in the header of a column that holds another column's unit.
UNIT_COLUMN = (
    "unit units uom um un meas measure code einheit zeiteinheit eh unité unidad 单位 "
    "unidade unità jednostka jm eenheid tijdseenheid birim birimi 単位 時間単位"
)

#: Beside these Portuguese headers, OP is the production order rather than the operation.
BESIDE_OP = "operação sequência"

#: The short headers of a table with a row for each job: M1, T1, M2, T2 and so on.
STEP_LETTERS = {"machine": "m", "duration": "t p d pt dur"}

#: The whole title of a table of settings, and the header of its values.
SETTINGS_TITLES = (
    "settings setting einstellungen paramètres réglages ajustes configuración 设置 configurações "
    "impostazioni ustawienia instellingen ayarlar 設定"
)
VALUE_HEADERS = "value values wert valeur valor 值 valore wartość waarde değer 値"

#: Beginnings of a workbook sheet's title, or of a word in it.
SHEET_TITLES = {
    "changeovers": "changeover setup rüst umrüst changement cambio 换型 切换 troca attrezzagg "
    "przezbroj omstel 段取",
    "downtime": "absence vacation leave urlaub abwesen congé "
    "downtime maintenance holiday break closure shutdown nonwork stillstand "
    "wartung ausfall feiertag arbeitsfrei arrêt férié parada festivo 停机 假 节假日 feriado "
    "manuten fermi festivit przest święt stilstand onderhoud feestdag duruş bakım tatil "
    "休 祝日 停止",
    "shifts": "shift workinghour workingtime workhour schicht arbeitszeit horaire turno horario "
    "班次 turni orari zmian ploeg werktijd rooster vardiya シフト 勤務 稼働時間",
    "operations": "operation routing arbeitsg arbeitsplan vorg gamme operaci operaç operazion 工序",
    "machines": "machine maschine máquina macchin maszyn makine workcent arbeitspl 设备 機械 設備",
    "resources": "resource ressource recurso risors zasob 资源 資源 リソース",
    "staff": "staff worker people person employee operator crew skill tool fixture mitarbeiter "
    "werker werkzeug opérateur outil operario empleado herramienta 人员 员工 工装 funcionário "
    "operatori pracowni medewerker 作業者",
    "calendar": "calendar working calendrier kalend takvim 日历 カレンダー",
    "orders": "order auftr commande orden pedido 订单 ordin zlecen zamów sipariş オーダー 受注",
    "prices": "price tariff preis strompreis tarif prix precio 电价 preço prezz ceny prijs prijz "
    "fiyat 価格 料金",
    "carbon": "carbon co2 emission 碳",
}
