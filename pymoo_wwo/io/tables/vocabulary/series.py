"""Words in the headers and cells of files of prices, carbon, solar and load."""

#: A header names a time if it has only these words, `FILLERS` and a zone. The first kind wins.
TIME_HEADERS = {
    "every": "every repeat repeats recurrence alle wiederholung chaque répétition cada ogni "
    "powtarzanie herhaling tekrar 重复 周期 繰り返し",
    "end": "end ends ending he to until till stop bis ende fin à hasta fim término até fine al "
    "do koniec tot eind einde eindtijd einddatum bitiş 结束 结束时间 结束日期 終了 終了時刻 "
    "終了時間 終了日時 終了日",
    "start": "start starts starting begin beginning from von ab anfang beginn startzeit début "
    "desde inicio de inizio da dal dalle od początek van vanaf begintijd starttijd begindatum "
    "startdatum başlangıç 开始 开始时间 开始日期 開始 開始時刻 開始時間 開始日時 開始日",
    "hour": "hour hours stunde stunden heure heures hora horas ora ore godzina godziny uur saat "
    "saati 小时 時",
    "time": "time times timestamp datetime date day days weekday weekdays period interval slot mtu "
    "minute minutes minutes5 quarter unix epoch datum zeit uhrzeit zeitraum zeitstempel tag tage "
    "wochentag wochentage viertelstunde jour jours période horodatage fecha día días periodo data "
    "horário intervalo giorno giorni orario intervallo czas doba dzień dni okres kwadrans tijd "
    "tijdstip dag dagen kwartier tarih tarihi zaman zamanı gün günler 时间 日期 时段 星期 日付 "
    "日時 年月日 時刻 時間 時間帯 曜日 受渡日 コマ",
}
#: One that is also among those counts as such at the end of a header: "Data do", "Hora do dia".
FILLERS = (
    "of at the and valid delivery local settlement week price stamp gültig lokale ortszeit de da "
    "do e di del locale entrega consegna handlowa dostawy lokalny van geldig levering ve yerel"
)
DATE_PARTS = {
    "year": "year jahr année año ano anno rok jaar yıl 年",
    "month": "month monat mois mes mese miesiąc maand ay 月",
    "day": "day tag jour día giorno dzień dag gün 日",
}

VALUE_HEADERS = {
    "price": "price prices marketprice rate tariff cost lmp lbmp preis strompreis arbeitspreis "
    "tarif prix precio tarifa pris preço pld prezzo tariffa pun cena stawka rce prijs stroomprijs "
    "tarief fiyat fiyatı tarife ptf 电价 价格 価格 単価 料金 プライス",
    "carbon": "carbon co2 co2e co2eq intensity emission emissions emissionen emissionsfaktor "
    "carbone carbono intensité intensidad emisiones intensidade emissões carbonio emissioni emisja "
    "emisyjność uitstoot emissie emissiefactor karbon emisyon "
    "碳强度 碳排放 排放因子 排出係数 排出量",
}
ZONE_HEADERS = (
    "timezone tz zeitzone fuseau fuso strefaczasowa tijdzone saatdilimi 时区 タイムゾーン"
)
UNIT_HEADERS = (
    "unit units currency einheit währung unité devise unidad moneda unidade moeda unità valuta "
    "jednostka waluta eenheid birim birimi 单位 単位 通貨"
)

#: Of several columns, the only one with such a word is what a buyer pays, or what was emitted.
PREFERRED = "inc incl import total actual ahead"

#: Rows below the data.
SUMMARIES = (
    "min max minimum maximum average avg mean mittelwert durchschnitt moyenne promedio média "
    "średnia gemiddelde ortalama 平均"
)
NO_VALUE = "n/e N/E nan NaN NAN"
EVERY_DAY = "all any alldays allweek alle alletage tous todos tutti codziennie hergün 毎日"
THROUGH = "to through thru bis à au a até às alle do tot 至 到"

ZONES = {
    "UTC": "utc gmt",
    "Europe/Berlin": "cet cest mez mesz",
    "Europe/London": "bst wet",
    "Europe/Helsinki": "eet eest",
    "America/New_York": "ept edt",
    "America/Chicago": "cpt cdt",
    "America/Los_Angeles": "ppt pdt",
    "America/Denver": "mpt mdt",
    "America/Sao_Paulo": "brt",
    "Asia/Tokyo": "jst",
    "Australia/Sydney": "aedt",
    "Europe/Copenhagen": "dk",
    "Europe/Istanbul": "trt",
}
#: Names of a winter time. Those of several zones have none here, and count only as the shop's.
STANDARD_TIMES = {
    "est": "America/New_York",
    "mst": "America/Denver",
    "pst": "America/Los_Angeles",
    "aest": "Australia/Sydney",
    **dict.fromkeys(("cst", "ist", "ast")),
}

#: Zones whose clocks change at different local times, so that a file's own change tells which.
CHANGING_ZONES = "Europe/Berlin Europe/London Europe/Helsinki America/New_York Australia/Sydney"

#: A currency's code is also a word for it.
CURRENCIES = {
    "EUR": "€ euro euros",
    "GBP": "£",
    "CNY": "元 rmb yuan",
    "JPY": "円 yen",
    "PLN": "zł",
    "CZK": "kč",
    "INR": "₹",
    "TRY": "₺ tl",
    "BRL": "reais",
    **dict.fromkeys(("CHF", "SEK", "NOK", "DKK", "HUF", "RON", "BGN", "AUD", "CAD", "NZD"), ""),
    "USD": "$ dollar dollars",
    "kr": "",
    "¥": "",
}
#: What a kWh hardly ever costs, and a MWh nearly always more than.
DEAREST = {
    **dict.fromkeys(("EUR", "GBP", "USD", "CHF", "AUD", "CAD", "NZD", "BGN"), 3),
    **dict.fromkeys(("PLN", "RON", "BRL", "CNY", "SEK", "NOK", "DKK", "kr"), 15),
    **dict.fromkeys(("CZK", "TRY", "INR"), 60),
    **dict.fromkeys(("JPY", "HUF"), 500),
}
#: Hundredths, under the currency that is meant if no other is named.
CENTS = {
    "EUR": "ct cts cent eurocent eurocents snt centimes céntimos cêntimos centesimi",
    "GBP": "p pence",
    "CHF": "rp rappen",
    "PLN": "groszy",
    "kr": "öre øre",
    "": "c cents ¢",
}
KILOGRAMS = {0.001: "g gram grams", 1.0: "kg", 1000.0: "t tonne tonnes", 0.45359237: "lb lbs"}

#: Beginnings of the words that say which of a site's tables a sheet or a column is. A final dot
#: stands for the end of the word.
SITE_WORDS = {
    "demand-charge": "demandcharge leistungspreis capacitycharge capaciteitstarief",
    "power-cap": "powercap powerlimit importlimit gridlimit anschlussleistung bezugsgrenze",
    "feed-in": "feedin exportprice exporttariff exportrate einspeise rachat teruglever 売電",
    "surcharge": "surcharge gridfee netzentgelt umlage peaje",
    "solar": "solar pv. photovolt fotovolt solaire 光伏 太陽光",
    "base-load": "baseload siteload loadprofile grundlast lastgang lastprofil",
}
#: Further ones, which in the title of a sheet would often mean something else.
SITE_HEADERS = {
    "power-cap": "cap. limit max. maximum",
    "feed-in": "export received netzeinspeis inject excedente vertid immiss",
    "surcharge": "fee. fees. aufschlag",
    "solar": "generat produc yield erzeug ertrag produz opwek 发电 発電",
    "base-load": "load usage consum demand import delivered verbrauch bezug netzbezug last. "
    "consomm soutir verbruik afname preliev zuzycie pobor tuketim 负荷 用电 使用量 需要",
}
#: Beginnings of words that tell what a column of power or of energy holds.
POWER_WORDS = {
    "import": "import delivered bezug netzbezug soutir afname preliev pobor",
    "power": "power leistung wirkleistung puissance potencia potenza moc. vermogen guc. 功率",
    "energy": "energy energie energia usage consum verbrauch verbruik yield ertrag arbeit. 电量",
    "reading": "cumul kumul counter reading register lifetime zahlerstand meterstand totwh "
    "totalyield gesamtertrag dayyield tagesertrag",
    "other": "reactiv reattiv blind kvar var. varh kva. apparent schein factor irradia "
    "einstrahl temp volt spannung frequen hz. batter soc. kwp. wp. dc. pdc.",
}
#: Beginnings of words in the header of a table of demand charges.
CHARGE_HEADERS = {
    "demand-charge": "rate charge price leistungspreis preis prix precio prezzo tarief stawka",
    "paid": "paid reached bezahlt erreicht bisher payé pagado pagato betaald",
    "season": "season month saison monat mois tier block",
}
