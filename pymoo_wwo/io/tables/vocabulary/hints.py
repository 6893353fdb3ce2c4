"""Words that play no role, but hint at what a column or a row means for the plan."""

from pymoo_wwo.io.tables.vocabulary.staff import WORKER, WORKERS

#: Beginnings of words in the header of a column that would change the plan, if it were read.
TELLING = (
    "setup changeover teardown rüst ruest réglage preparación due deadline termin échéance "
    "vencimiento quantit qty menge cantidad wait queue move lag delay transport transfer cool "
    "attente espera predecess successor previous depend parent assembl vorgänger capacit kapazit "
    "capacidad concurrent parallel altern split efficien utiliz oee scrap yield famil "
    "ausschuss nutzungsgrad rendement eficiencia release earliest start beginn début inicio "
    "duration runtime dauer zeit temps tiempo durée duración time stdformat prodstandard shift "
    "schicht calendar kalender availab energ power leistung puissance potencia idle speed 准备 "
    "until repeat cavit kavit break pause 数量 等待 交期 时间 工时 效率 功率 能耗 开工 "
    "tempo czas tijd süre 時間"
)

#: For a role, beginnings of the words in a header that may be meant to play it.
STAFFING = {
    "worker": f"{WORKER} {WORKERS} setter einrichter skill labor labour qualifi manodopera "
    "manoobra mãoobra 担当者 人数",
    "tool": "tool fixture jig mold mould werkzeug vorrichtung outil moule herramienta utillaje "
    "ferramenta utensil attrezzatur stampo narzędzi gereedschap matrijs kalıp aparat "
    "工装 夹具 刀具 模具 工具 治具 金型",
}

#: Rules that no plan obeys, and beginnings of the words in a header that states one.
UNMODELLED = {
    "batches": "batchsize batchcapacity maxbatch minbatch lotsize maxlot minlot loadsize "
    "chargengröße losgröße tamanholote dimensionelotto wielkośćpartii batchgrootte "
    "partibüyüklüğü バッチ",
    "overlaps": "overlap sendahead transferbatch überlapp ueberlapp weitergabe chevauch solap "
    "sobrepos sovrappos nakładan örtüşme 重叠 オーバーラップ",
    "longest waits": "maxwait maximumwait longestwait nowait maxlag maximumlag maxtimelag maxdelay "
    "maxqueue maxhold shelflife potlife maxliege maximaleliege maxwarte maximalewarte attentemax "
    "esperamáx attesamass attesamax maxwacht maximalewacht maksymalnyczas maksimumbekleme 最长等待 "
    "最大等待 最大待",
}

#: Headers of a column that only describes a row. From four letters on, they may begin a word.
DESCRIBING = (
    "id no nr num number index opcode code key ref reference row line pos position name desc text "
    "note remark comment customer client project plant site location area depart type categor "
    "colo drawing revision version unit uom "
    "cost price value currency created modified updated supplier vendor manufacturer model serial "
    "year reason cause source "
    "bezeichnung beschreibung kurztext bemerkung kommentar kunde projekt standort abteilung "
    "typ farbe zeichnung einheit kosten preis hersteller baujahr grund "
    "libellé désignation remarque coût prix motif nom observa coment motivo "
    "opis uwagi klient nazwa jednostka omschrijving opmerking klant naam eenheid reden "
    "açıklama müşteri birim 名称 描述 备注 客户 单位 原因 備考 顧客 得意先 単位 理由"
)

#: Of those, the ones that are harmless only alone, and not in a header such as "Punch name".
MARKS = "name code number index type naam nazwa"

#: Beside a column for the machine, these headers may be of its group, but also of a worker.
RESOURCES = "resource ressource recurso risorsa zasób 资源 資源 リソース"

#: Columns that divide an order or a product into parts with routes of their own.
ORDER_PARTS = (
    "line lineno orderline orderlineno prodorderlineno routingreferenceno asm assembly assemblyseq "
    "split pos position auftragsposition ligne línea 行号 linha riga pozycja regel satır "
    "version versioncode routingversion groupcounter versión versão versione wersja versie"
)
PRIORITY = (
    "priority prio priorität priorité prioridad 优先级 prioridade priorità priorytet prioriteit "
    "öncelik 優先度"
)
ACTIVE = "active enabled aktiv actif activo 启用 ativo attivo aktywny actief aktif 有効"
STATUS = "status state systemstatus statut état estado 状态 situação stato durum 状態 ステータス"

#: States of an operation that needs no more planning.
FINISHED = (
    "done finished complete completed closed cancelled canceled cancel cnf teco fertig beendet "
    "erledigt abgeschlossen storniert rück terminé annulé clôturé fait terminado finalizado hecho "
    "cancelado cerrado 完成 已完成 完工 已完工 已取消 已关闭 concluído concluída encerrada "
    "completato completata chiuso annullato zakończone anulowane gereed voltooid geannuleerd "
    "tamamlandı iptal 完了"
)

#: Headers of a column that names shifts, and cells that call their row working time.
SHIFT_NAMES = (
    "shift shifts shiftname workinghours workingtime schicht schichtname équipe turno 班次 zmiana "
    "ploeg dienst vardiya シフト"
)
WORKING = (
    "working work available onduty dayshift earlyshift lateshift arbeitszeit verfügbar frühschicht "
    "spätschicht tagschicht travail disponible trabajo 工作 trabalho lavoro praca werktijd çalışma "
    "稼働"
)
#: Headers of a column that says yes for a row of working time, as a factory calendar has.
IS_WORKING = (
    "working workingday workday isworkingday available arbeitstag jourouvré díalaborable 工作日 "
    "diaútil giornolavorativo dzieńroboczy werkdag işgünü 稼働日"
)
#: Headers of a column that says why a machine stands still.
REASONS = (
    "reason cause downfrom grund ursache motif motivo causa 原因 causale powód przyczyna reden "
    "neden sebep 理由"
)
#: Words that call their row a time without work.
STOPPED = (
    "maintenance service repair cleaning breakdown down downtime closed off holiday break lunch "
    "unavailable blocked wartung reparatur reinigung pause feiertag stillstand entretien panne "
    "arrêt férié mantenimiento avería parada festivo descanso 维修 保养 停机 休息 manutenção "
    "feriado pausa manutenzione guasto konserwacja awaria przerwa święto onderhoud storing pauze "
    "feestdag bakım arıza mola tatil 保全 点検 休憩 休日 "
    "vacation leave sick absent absence urlaub krank abwesend frei congé malade vacaciones "
    "férias ferie malattia urlop verlof ziek izin 休假 请假 休暇"
)

#: The hour of a day, where the plural would be a length of time.
HOUR = "hour stunde heure hora ora godzina"
