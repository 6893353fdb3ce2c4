"""What the columns of the machine table and of changeovers are called."""

from pymoo_wwo.io.tables.vocabulary.headers import Roles
from pymoo_wwo.io.tables.vocabulary.staff import STAFFING

_CENTRE = (
    "workcenter workcentre workctr wrkctr wc resource workstation station arbeitsplatz arbpl "
    "ressource poste postetravail postecharge centretravail centrecharge centrotrabajo "
    "puestotrabajo puesto recurso 工作中心 工位 资源 centrotrabalho postotrabalho centrolavoro cdl "
    "risorsa stanowisko stanowiska stanowiskorobocze gniazdo gniazdorobocze zasób werkplek "
    "bewerkingsplaats işmerkezi işistasyonu istasyon 作業区 作業場 ワークセンター 資源 リソース"
)
_GROUP = (
    "resourcegroup resourcegrp machinegroup machinetype workstationtype maschinengruppe 设备组 "
    "grupomáquinas gruppomacchine grupamaszyn machinegroep makinegrubu 設備グループ"
)
MACHINE = (
    "machine machines machinecenter machinecentre mach mc maschine maschinen máquina "
    "机器 机床 设备 機器 机台 macchina maszyna maszyny makine makina tezgah 機械 設備 マシン",
    _CENTRE + " equipment anlage équipement equipo equipamento impianto urządzenie 装置 号機",
    _GROUP + " eligiblemachines 可选机器 可选设备",
)
LEVEL = (
    "level speedlevel stufe niveau nivel 档位 等级 livello poziom seviye レベル",
    "mode gear setting speedname modus modo 模式 modalità tryb モード",
)
SPEED = (
    "speed speeds speedfactor relativespeed geschwindigkeit geschwindigkeitsfaktor vitesse "
    "velocidad 速度 velocidade velocità prędkość snelheid hız",
)
POWER = (
    "power processingpower runningpower workingpower activepower powerconsumption leistung "
    "leistungsaufnahme puissance potencia 功率 加工功率 potenza moc pobórmocy vermogen güç 電力 "
    "消費電力",
)
IDLE = (
    "idlepower poweridle standbypower idlepowerconsumption noloadpower leerlaufleistung "
    "standbyleistung puissanceàvide puissanceveille puissanceenveille puissanceaurepos "
    "potenciaenvacío potenciaenreposo potenciaenespera 空载功率 待机功率 空闲功率 potênciaemvazio "
    "potênciaociosa potênciaemespera potenzaavuoto potenzainstandby mocjałowa mocbiegujałowego "
    "mocczuwania nullastvermogen standbyvermogen boştagüç beklemegücü 待機電力",
    "idle standby leerlauf grundlast veille reposo nullast boşta",
)
CAPACITY = "capacity kapazität capacité capacidad 产能 capacidade capacità capaciteit kapasite"
SETUP = (
    "setup setuptime setupduration settime rüstzeit rüsten rüstdauer tr réglage tempsréglage "
    "préparation tempspréparation preparación tiempopreparación 准备时间 准备工时 调机时间 "
    "preparação tempopreparação temposetup attrezzaggio tempoattrezzaggio tempopreparazione tpz "
    "czasprzygotowania insteltijd hazırlık hazırlıksüresi ayarsüresi 段取 段取り 段取時間 "
    "段取り時間 準備時間",
    "changeover changeovertime preparationtime preptime einrichtzeit 换型时间 换模时间 tempotroca "
    "przezbrojenie czasprzezbrojenia omsteltijd 切替時間",
)

MACHINES: Roles = {
    "machine": (
        *MACHINE,
        "name no nr id code bezeichnung nom nombre 名称 编号 nome código codice nazwa kod naam adı",
    ),
    "group": (_GROUP + " group gruppe groupe grupo gruppo grupa groep grup グループ", _CENTRE),
    "level": LEVEL,
    "speed": (*SPEED, "override feedoverride speedoverride", "rpm drehzahl spindlespeed 转速"),
    "power": (*POWER, "ratedpower nennleistung kw"),
    "idle power": IDLE,
    "capacity": (
        CAPACITY + " numbermachines nomachines machinecount parallelmachines jobcapacity "
        "productioncapacity anzahlmaschinen einzelkapazitäten nombremachines númeromáquinas "
        "设备数量 机器数量 台数 numeromacchine liczbamaszyn aantalmachines makinesayısı",
        "count quantity qty maximum anzahl quantité cantidad 数量 quantidade quantità ilość aantal "
        "adet",
    ),
    "efficiency": (
        "efficiency timeefficiency efficiencyfactor efficiencypercentage machineefficiency "
        "effizienz leistungsgrad zeitgrad efficacité efficience rendement eficiencia rendimiento "
        "效率 rendimento efficienza efektywność efficiëntie verimlilik verim 効率",
        "oee overallequipmenteffectiveness gae trs 设备综合效率 設備総合効率",
    ),
    "pausable": (
        "pausable pauseable interruptible resumable canpause unterbrechbar interrumpible 可中断 "
        "interrompível interrompibile przerywalna onderbreekbaar kesilebilir 中断可",
    ),
    "on time": (
        "ontime switchontime startuptime warmuptime warmup einschaltzeit anlaufzeit aufheizzeit "
        "tempsdémarrage tiempoarranque tiempoencendido 开机时间 启动时间 tempoarranque "
        "tempopartida tempoaccensione czasrozruchu opstarttijd açılışsüresi 起動時間",
    ),
    "on energy": (
        "onenergy switchonenergy startupenergy warmupenergy einschaltenergie anlaufenergie "
        "énergiedémarrage energíaarranque energíaencendido 开机能耗 启动能耗 energiapartida "
        "energiaaccensione energiarozruchu opstartenergie açılışenerjisi 起動エネルギー",
    ),
    "off time": (
        "offtime switchofftime shutdowntime ausschaltzeit abschaltzeit tempsextinction "
        "tiempoapagado 关机时间 tempodesligamento tempospegnimento czaswyłączania uitschakeltijd "
        "kapanışsüresi シャットダウン時間",
    ),
    "off energy": (
        "offenergy switchoffenergy shutdownenergy ausschaltenergie abschaltenergie "
        "énergieextinction énergiearrêt energíaapagado 关机能耗 energiadesligamento "
        "energiaspegnimento energiawyłączania uitschakelenergie kapanışenerjisi 停止エネルギー",
    ),
    **STAFFING,
}

CHANGEOVERS: Roles = {
    "machine": MACHINE,
    "from": (
        "from fromfamily fromsetup fromproduct fromgroup fromitem before previous previousfamily "
        "predecessor von vonfamilie vorgänger de depuis familleprécédente desde familiaanterior "
        "origen 从 前 前产品族 origem da z van önceki 切替前",
    ),
    "to": (
        "to tofamily tosetup toproduct togroup toitem after next nextfamily successor nach auf "
        "nachfamilie nachfolger à vers famillesuivante hacia familiasiguiente destino 到 后 "
        "后产品族 para na do naar sonraki 後 切替後",
    ),
    "time": (
        " ".join(SETUP) + " umrüstzeit tempschangement tiempocambio 切换时间 tempocambio",
        "time duration zeit dauer temps durée tiempo duración 时间 时长 tempo duração durata czas "
        "tijd duur süre 時間",
    ),
}
