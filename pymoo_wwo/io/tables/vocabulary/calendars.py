"""What the columns of downtime and of shifts are called."""

from pymoo_wwo.io.tables.vocabulary.headers import Roles
from pymoo_wwo.io.tables.vocabulary.machines import MACHINE
from pymoo_wwo.io.tables.vocabulary.staff import WORKER, WORKERS

MOMENT_OF_START = (
    "start starttime begin startdate beginn anfang startzeit début inicio 开始 开始时间 "
    "inizio początek rozpoczęcie starttijd begintijd başlangıç 開始 開始時刻 開始日時"
)
MOMENT_OF_END = (
    "end endtime finish finishtime enddate ende endzeit fin 结束 结束时间 "
    "fim término fine koniec zakończenie einde eind eindtijd bitiş 終了 終了時刻 終了日時"
)
START = MOMENT_OF_START + (
    " startingtime startingdate startdatum datedébut heuredébut fechainicio horainicio 开始日期 "
    "datainício datainizio orainizio datarozpoczęcia godzinarozpoczęcia begindatum "
    "başlangıçtarihi başlangıçsaati 開始日 開始時間"
)
END = MOMENT_OF_END + (
    " endingtime endingdate enddatum datefin heurefin fechafin horafin 结束日期 datafim horafim "
    "datafine orafine datazakończenia godzinazakończenia einddatum bitiştarihi bitişsaati 終了日 "
    "終了時間"
)
_FROM = "from datefrom fromdate fromtime von ab de du desde 从 dal dalle da od dataod van vanaf"
_TO = "to until dateto todate totime bis à au hasta 到 至 até al do datado tot"

_RECURRENCE: Roles = {
    "duration": ("duration length dauer durée duración 时长 duração durata czastrwania duur süre",),
    "day": (
        "day days weekday weekdays dayweek date tag tage wochentag datum jour jours día días "
        "fecha 星期 日期 data diasemana giorno giorni dzień dni dzieńtygodnia dag dagen weekdag "
        "gün günler tarih 曜日 日付 holidaydate",
    ),
    "every": (
        "every repeat repeats repeatevery period recurrence frequency interval alle wiederholung "
        "intervall tousles répétition période fréquence cada repetición frecuencia 周期 重复 "
        "repetição frequência ogni ripetizione frequenza powtarzanie elke herhaling tekrar "
        "繰り返し",
    ),
}

DOWNTIME: Roles = {
    "machine": MACHINE,
    "worker": (WORKER, WORKERS),
    "start": (START, _FROM + " downfrom"),
    "end": (END, _TO + " downuntil"),
    **_RECURRENCE,
}

#: Headers that say that a row is working time.
SHIFT_STARTS = (
    "shiftstart shiftstarttime startshift shiftbegin workfrom workstart schichtbeginn "
    "arbeitsbeginn inicioturno inizioturno początekzmiany vardiyabaşlangıç 上班时间 始業 始業時刻 "
    "availablefrom openfrom opens verfügbarvon verfügbarab"
)
_SHIFT_ENDS = (
    "shiftend shiftendtime endshift workto workend schichtende arbeitsende finturno fimturno "
    "fineturno konieczmiany vardiyabitiş 下班时间 終業 終業時刻 "
    "availableto availableuntil openuntil closes verfügbarbis"
)

SHIFTS: Roles = {
    "resource": MACHINE,
    "worker": (f"{WORKER} setter einrichter 担当者", WORKERS),
    "start": (f"{START} {SHIFT_STARTS}", _FROM),
    "end": (f"{END} {_SHIFT_ENDS}", _TO),
    **_RECURRENCE,
    "count": (
        "count headcount capacity anzahl effectif cantidad 数量 quantidade quantità liczba aantal "
        "adet 台数 人数 crewsize",
        WORKERS,
    ),
}
