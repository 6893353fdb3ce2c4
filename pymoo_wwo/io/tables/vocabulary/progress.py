"""What the columns for progress on the floor are called, and what a status may say."""

from pymoo_wwo.io.tables.vocabulary.headers import Roles

_ACTUAL = "actual act real"
_OF_TIME = "{0} {0}date {0}time {0}datetime"


def _actual(words: str) -> str:
    """Such as Actual Start Date and Act. finish time."""
    return " ".join(_OF_TIME.format(a + word) for a in _ACTUAL.split() for word in words.split())


PROGRESS: Roles = {
    "actual start": (
        _actual("start begin starting executionstart") + " startactual startedat startedon "
        "datestarted actualstartofexecution isdd isdz iststart istbeginn iststartdatum "
        "iststartzeit iststarttermin tatsächlicherstart tatsächlicherbeginn débutréel "
        "datedébutréelle inicioreal fechainicioreal 实际开始 实际开始时间 实际开工 "
        "inizioeffettivo rzeczywistystart werkelijkestart gerçekbaşlangıç 実績開始 開始実績 "
        "実績開始日時",
    ),
    "actual end": (
        _actual("end finish ending completion executionfinish executionend") + " endactual "
        "finishactual finishedat finishedon completedat completedon datefinished datecompleted "
        "actualfinishofexecution iedd iedz istende istenddatum istendzeit istendtermin "
        "tatsächlichesende finréelle datefinréelle finreal fechafinreal 实际结束 实际结束时间 "
        "实际完工 实际完成时间 fimreal fineeffettiva rzeczywistykoniec werkelijkeinde "
        "gerçekbitiş 実績終了 終了実績 実績終了日時",
    ),
    "status": (
        "operationstatus opstatus routingstatus workorderstatus vorgangsstatus 工序状态",
        "status state systemstatus statut état estado 状态 situação stato durum 状態 ステータス",
    ),
    "remaining": (
        "remaining remainingtime timeremaining remainingduration remainingwork workremaining "
        "remainingruntime remainingshare timeleft restzeit restdauer restlaufzeit restarbeit "
        "restant tempsrestant duréerestante resteàfaire restante tiemporestante 剩余 剩余时间 "
        "剩余工时 temporestante temporesiduo pozostało pozostałyczas resterend resterendetijd "
        "kalan kalansüre 残り 残時間",
    ),
    "remaining pieces": (
        "remainingqty remainingquantity qtyremaining quantityremaining remainingpieces "
        "piecesremaining remainingpcs qtyopen openqty openquantity qtyleft piecesleft restmenge "
        "offenemenge quantitérestante cantidadrestante cantidadpendiente 剩余数量 "
        "quantidaderestante quantitàresidua 残数 残数量",
    ),
    "pinned": (
        "pinned pin ispinned locked schedulelocked fixiert angeheftet épinglé figé fijado 锁定 "
        "fixado bloccato przypięte vastgezet sabitlendi 固定",
    ),
}

#: An export's status for work that was running when it was planned. Its times stand as they are.
REPORTED = "reported"

#: Whole statuses, or words in them. Of several words, that of the furthest state counts.
STATUSES = {
    "waiting": "waiting open notstarted notyetstarted unstarted todo pending planned firmplanned "
    "scheduled released rel created crtd ready queued inqueue new blocked draft offen "
    "nichtbegonnen nichtgestartet geplant freigegeben frei eröffnet eröf wartend bereit ouvert "
    "enattente àfaire planifié prêt noncommencé pendiente abierto planificado liberado noiniciado "
    "未开始 未开工 待开工 等待 已下达 aberto pendente nãoiniciado aperto inattesa oczekuje gepland "
    "nietgestart bekliyor 未着手",
    "setting up": "settingup setup insetup changeover rüsten rüstet enréglage réglage preparación "
    "换型中 attrezzaggio przezbrojenie omstellen 段取中",
    "running": "running started inprogress progress inprocess wip active working begun pcnf "
    "partial partially partly partiallyconfirmed partiallycompleted partiallycomplete "
    "partiallydone partlydone paused interrupted läuft laufend gestartet begonnen angefangen "
    "inarbeit inbearbeitung teilrückgemeldet trüc unterbrochen encours commencé démarré encurso "
    "enproceso iniciado 进行中 生产中 加工中 已开工 emandamento incorso wtoku rozpoczęte bezig "
    "gestart devamediyor 作業中 着手",
    "done": "done finished complete completed closed ended cnf teco reportedasfinished fertig "
    "beendet erledigt abgeschlossen rück rückgemeldet tabg terminé clôturé fait terminado "
    "finalizado hecho cerrado 完成 已完成 完工 已完工 已关闭 concluído concluída encerrada "
    "completato completata chiuso zakończone gereed voltooid tamamlandı 完了",
}

#: Beside one of these, a word no longer means what it does alone.
DOUBTS = "not no non nicht pas não niet nie almost nearly fast to be partial partially partly"
