"""One shop, headed as planners do in each language that the reader knows."""

# ruff: noqa: E501, RUF001

import pytest

ORDERS = "{};{};{};{}\nA;Lid;10;2027-03-09 06:00\nB;Lid;5;2027-03-10 06:00"
ROUTINGS = "{};{};{};{};{}\nLid;20;Mill;15;4,5\nLid;10;Saw;0;3"
MACHINES = "{};{};{};{}\nSaw;4;1;80%\nMill;9;2;"

HEADERS = {
    "English": "Works Order|Stock Code|Qty|Due Date|Op No|Work Centre|Set-up (min)|Run Time (min/pc)|Power (kW)|Idle (kW)|Efficiency",
    "German": "Auftragsnummer|Artikelnummer|Menge|Liefertermin|AG-Nr.|Arbeitsplatz|Rüstzeit (Min.)|Stückzeit (Min.)|Leistung (kW)|Leerlauf (kW)|Zeitgrad",
    "French": "Travail|Réf. article|Qté|Date de livraison|N° de phase|Poste|Temps de réglage (min)|Temps unitaire (min)|Puissance (kW)|Puissance à vide (kW)|TRS",
    "Spanish": "Trabajo|Número de parte|Unidades|Plazo de entrega|Operación|Máquina|Preparación (min)|Tiempo por pieza (min)|Potencia (kW)|Potencia en vacío (kW)|Eficiencia",
    "Chinese": "工单号|产品编号|计划数量|交货日期|工序号|设备名称|准备时间(分钟)|单件工时(分钟)|功率(kW)|空载功率(kW)|效率",
    "Portuguese": "Ordem de Produção|Código do produto|Qtde|Data de entrega|Operação|Centro de trabalho|Tempo de setup (min)|Tempo padrão (min/un)|Potência (kW)|Potência em vazio (kW)|Eficiência",
    "Italian": "Commessa|Codice articolo|Q.tà|Data di consegna|Fase|Centro di lavoro|Attrezzaggio (minuti)|Tempo ciclo (min/pz)|Potenza (kW)|Potenza a vuoto (kW)|Efficienza",
    "Polish": "Nr zlecenia|Wyrób|Ilość|Termin realizacji|Nr operacji|Stanowisko|Tpz [min]|Czas jednostkowy [min]|Moc (kW)|Moc jałowa (kW)|Efektywność",
    "Dutch": "Productieorder|Artikelnr.|Aantal|Leverdatum|Bewerkingsnr.|Bewerkingsplaats|Insteltijd (min)|Bewerkingstijd per stuk (min)|Vermogen (kW)|Nullastvermogen (kW)|Efficiëntie",
    "Turkish": "İŞ EMRİ NO|Stok Kodu|Miktar|Teslim Tarihi|Operasyon Sırası|Makine Adı|Hazırlık Süresi (dk)|Birim Süre (dk)|Güç (kW)|Boşta Güç (kW)|Verimlilik",
    "Japanese": "製造オーダー番号|品目コード|数量|納期|工程順|設備名|段取時間（分）|作業時間（分/個）|消費電力(kW)|待機電力(kW)|効率",
}


def load(read, language, encoding="utf-8"):
    job, product, count, due, step, machine, setup, run, *power = HEADERS[language].split("|")
    return read(
        ORDERS.format(job, product, count, due).encode(encoding),
        routings=ROUTINGS.format(product, step, machine, setup, run).encode(encoding),
        machines=MACHINES.format(machine, *power).encode(encoding),
        start="2027-03-08 06:00",
    )


@pytest.mark.parametrize("language", HEADERS)
def test_each_language_gives_the_shop_without_a_note(read, notes, language):
    shop = load(read, language)
    assert (shop.routes[0], shop.jobs[0].due, notes) == (((1, 37.5), (0, 45)), 1440, [])
    assert (shop.power, shop.idle_power) == (((9,), (4,)), (2, 1))
    assert shop == load(read, "English")


@pytest.mark.parametrize(
    ("language", "page"), [("Japanese", "cp932"), ("Polish", "cp1250"), ("Turkish", "cp1254")]
)
def test_a_languages_own_code_page_is_read(read, language, page):
    assert load(read, language, page) == load(read, "English")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Trabajo;Tarea;Máquina;Tiempo", None),
        ("OP;Operação;Máquina;Horas", "h"),
        ("Ordine;Operazione;Macchina;Durata (ore)", "h"),
        ("Zadanie;Operacja;Maszyna;Czas [godz.]", "h"),
        ("Order;Bewerking;Machine;Tijd (uur)", "h"),
        ("İş;Operasyon;Tezgâh;İşlem Süresi (saat)", "h"),
        ("ジョブ;工程;機械;処理時間(時間)", "h"),
        ("ジョブ;工程;機械;時間", None),
    ],
)
def test_a_plain_table_of_operations(read, notes, header, unit):
    shop = read(f"{header}\nA;20;y;2\nA;10;x;1")
    assert (shop.routes, shop.units.time, notes) == ((((0, 1), (1, 2)),), unit, [])
