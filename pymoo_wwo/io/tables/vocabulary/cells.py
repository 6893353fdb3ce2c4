"""Words that stand in cells, or beside a header."""

TIME_UNITS = {
    "ms": "ms msec millisecond milliseconds millisekunden 毫秒",
    "s": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos 秒 "
    "secondi sekundy seconden sn saniye",
    "min": "min mins mn minute minutes minuten minuto minutos 分钟 分鐘 分 "
    "minuti minuty minut dk dakika",
    "h": "h hr hrs hur hour hours std stunde stunden heure heures hora horas 小时 小時 时 "
    "ora ore godz godzina godziny godzin uur uren saat 時間",
    "d": "d day days tag tage jour jours día días 天 日 giorno giorni gg dzień dni dag dagen gün",
    "wk": "wk wks week weeks woche wochen semaine semaines semana semanas 周 "
    "settimana settimane tydzień tygodnie weken hafta 週",
}
#: Parts of a header that counts in a unit whose length differs from shop to shop.
LOOSE_UNITS = (
    "shifts schichten turnos months monate workingday businessday workday arbeitstag werktag "
    "joursouvr díashábiles díaslaborables 工作日 "
    "diasúteis giornilavorativi dnirobocze werkdag işgünü 営業日 稼働日"
)
POWER_UNITS = {"W": "w watt watts 瓦", "kW": "kw kilowatt kilowatts 千瓦", "MW": "mw"}
ENERGY_UNITS = {
    "Wh": "wh",
    "kWh": "kwh kwhe 千瓦时 度",
    "MWh": "mwh mwhe",
    "J": "j joule joules",
    "kJ": "kj",
    "MJ": "mj",
}
OTHER_UNITS = {
    "%": "percent pct prozent pourcent porcentaje",
    "rpm": "rpm umin 1min min1 trmin revmin rmin 转分",
    "m/min": "mmin mmmin mms sfm",
    "kg": "kg g lb lbs tonnes tons 千克 公斤",
    "hp": "hp ps cv kva",
}

MONTHS = (
    "jan january januar jän janv janvier ene enero "
    "janeiro gen gennaio sty stycznia januari oca ocak",
    "feb february februar fév févr février febrero "
    "fevereiro febbraio lut lutego februari şub şubat",
    "mar march mär mrz märz mars marzo março marca mrt maart mart",
    "apr april avr avril abr abril aprile kwi kwietnia nis nisan",
    "may mai mayo maio mag maggio maj maja mei mayıs",
    "jun june juni juin junio junho giu giugno cze czerwca haz haziran",
    "jul july juli juil juillet julio julho lug luglio lip lipca tem temmuz",
    "aug august août ago agosto sie sierpnia augustus ağu ağustos",
    "sep sept september septembre septiembre set setembro settembre wrz września eyl eylül",
    "oct october okt oktober octobre octubre out outubro ott ottobre paź października eki ekim",
    "nov november novembre noviembre novembro lis listopada kas kasım",
    "dec december dez dezember décembre dic diciembre dezembro dicembre gru grudnia ara aralık",
)
WEEKDAYS = (
    "mon monday mondays mo montag montags lun lundi lunes 周一 星期一 "
    "seg segunda lunedì pn pon poniedziałek ma maandag pzt pazartesi 月 月曜 月曜日",
    "tue tues tuesday tuesdays tu di dienstag dienstags mar mardi martes 周二 星期二 "
    "ter terça martedì wt wtorek dinsdag sal salı 火 火曜 火曜日",
    "wed wednesday wednesdays we mi mittwoch mittwochs mer mercredi mié miércoles 周三 星期三 "
    "qua quarta mercoledì śr środa wo woensdag çar çarşamba 水 水曜 水曜日",
    "thu thur thurs thursday thursdays th do donnerstag donnerstags jeu jeudi jue jueves "
    "周四 星期四 qui quinta gio giovedì cz czw czwartek donderdag per perşembe 木 木曜 木曜日",
    "fri friday fridays fr freitag freitags ven vendredi vie viernes 周五 星期五 "
    "sex sexta venerdì pt piątek vr vrijdag cum cuma 金 金曜 金曜日",
    "sat saturday saturdays sa samstag samstags sam samedi sáb sábado 周六 星期六 "
    "sabato sb sob sobota za zaterdag cmt cumartesi 土 土曜 土曜日",
    "sun sunday sundays su so sonntag sonntags dim dimanche dom domingo 周日 周天 星期日 星期天 "
    "domenica nd ndz niedziela zo zondag paz pazar 日 日曜 日曜日",
)
DAY_GROUPS = {
    (0, 1, 2, 3, 4): "weekday weekdays workday workdays werktags wochentags laborables 工作日 "
    "diasúteis feriali dnirobocze werkdagen haftaiçi 平日",
    (5, 6): "weekend weekends wochenende findesemana 周末 "
    "fimdesemana finesettimana haftasonu 土日 週末",
}
PERIODS = {
    "h": "hourly stündlich",
    "d": "daily everyday nightly täglich quotidien chaquejour touslesjours diario 每天 每日 "
    "diariamente todososdias giornaliero ognigiorno codziennie dagelijks hergün günlük 毎日",
    "wk": "weekly everyweek wöchentlich hebdomadaire chaquesemaine semanal cadasemana 每周 "
    "settimanale cotydzień wekelijks haftalık 毎週",
}
ONCE = "once never no einmalig nein unefois non unavez 一次 否"

#: The weight for the tardiness that each priority stands for.
PRIORITIES = {
    0.25: "lowest verylow sehrniedrig",
    0.5: "low niedrig gering basse faible baja 低 baixa bassa niski laag düşük",
    1.0: "normal medium standard regular noturgent mittel normale moyenne media 中 普通 média "
    "normalny średni normaal gemiddeld orta 通常",
    2.0: "high important hoch wichtig haute élevée alta 高 wysoki hoog yüksek",
    4.0: "urgent rush critical highest veryhigh hot expedite dringend eilig eil sehrhoch urgente "
    "critique crítica 紧急 加急 pilny spoed acil 緊急 至急",
}
#: What stands in place of a worker or a tool.
NOBODY = "nobody noone unassigned notassigned unattended unmanned tbd notool keiner keins niemand"
ANYONE = "any anyone anybody all everyone beliebig alle tous cualquiera todos qualquer 任意"
#: Kinds of link other than finish-to-start.
OTHER_LINKS = "ss ff sf starttostart finishtofinish starttofinish startstart finishfinish"
END_OF_DAY = "end endofday eod tagesende"

YES = "yes y true 1 x ja j wahr oui vrai sí verdadero 是 sim tak evet はい"
NO = "no n false 0 nein falsch non faux falso 否 não nie nee hayır いいえ"
EVERY_MACHINE = (
    "all any allmachines alle toutes tous todas todos 全部 所有 tutte wszystkie tümü hepsi すべて"
)
OR = "or oder ou o 或 lub veya"
AND = "and und et y 和 oraz ve"

#: What exports put in a cell that has no value. Compared as they are, but for case.
BLANKS = "- -- \u2013 \u2014 n/a na null none nat 00000000 00.00.0000 0000-00-00 无"

#: The dates that databases put in a cell that has none, with any marks between their numbers.
NO_DATES = (
    "0001-01-01 01-01-0001 1753-01-01 01-01-1753 1-1-1753 1900-01-01 01-01-1900 1-1-1900 "
    "1899-12-30 30-12-1899 12-30-1899 9999-12-31 31-12-9999 12-31-9999"
)

#: What a spreadsheet shows for a formula that failed. Compared as they are.
ERRORS = (
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #NV #BEZUG! #WERT! #ZAHL! "
    "#VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE?"
)

TOTALS = (
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis "
    "totaux somme suma totales 合计 总计 小计 汇总 合計 totale razem totaal subtotaal toplam 小計"
)
