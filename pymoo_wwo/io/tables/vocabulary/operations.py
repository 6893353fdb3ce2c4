"""What the columns of operations are called, and those of orders and routings."""

from pymoo_wwo.io.tables.vocabulary import calendars, hints, machines, staff
from pymoo_wwo.io.tables.vocabulary.headers import Roles
from pymoo_wwo.io.tables.vocabulary.progress import PROGRESS

_ORDER = (
    "job jobs 工件 作业 ジョブ",
    "productionorder prodorder manufacturingorder mfgorder shoporder processorder mo aufnr "
    "fertigungsauftrag produktionsauftrag fa fauftrag ordrefabrication ordreproduction of "
    "ordenfabricación ordenproducción 生产订单 生产单 制造订单 生产工单 制令单 "
    "ordemprodução ordemfabricação ordemfabrico ordineproduzione odp zlecenieprodukcyjne "
    "zleceniaprodukcyjnego productieorder üretimemri 製造オーダー 製造オーダ 製造指図 製造指示",
    "workorder worksorder wo wip arbeitsauftrag ordretravail ordentrabajo ot 工单 ordemserviço "
    "ordemtrabalho ordinelavoro odl werkorder işemri emri 作業指示 指図 製番",
    "order auftrag auftrags ordre commande orden pedido 订单 ordem encomenda ordine commessa "
    "zlecenie zlecenia opdracht sipariş オーダー オーダ 製造",
    # The everyday words for a job may also head the description of an operation.
    "trabajo travail trabalho lavoro zadanie klus iş 仕事 salesorder customerorder kundenauftrag "
    "zamówienie zamówienia 受注 注文",
    "lot batch los charge lote 批次 lotto partia partij parti ロット",
)
_ROUTING = (
    "routing route arbeitsplan gamme ruta 工艺路线 roteiro ciclolavoro marszruta bewerkingsplan "
    "rota"
)
_PRODUCT = (
    "part product item material article sku stockcode teil produkt artikel werkstück sachnummer "
    "pièce produit référence réfarticle référencearticle pieza parte referencia producto artículo "
    "零件 产品 物料 produto peça artigo articolo prodotto wyrób wyrobu produktu artykuł detal "
    "indeks ürün parça malzeme mamul stok 品目 品番 品名 製品"
)

OPERATIONS: Roles = {
    "job": (*_ORDER, _ROUTING, _PRODUCT),
    "machine": machines.MACHINE,
    "operation": (
        "step sequence seq routingstep processstep oprseq operseq vornr schritt arbeitsfolge afo "
        "reihenfolge étape séquence paso secuencia 工序顺序 顺序 "
        "sequência passo sequenza kolejność krok volgorde stap sıra adım 工程順 工順 順序",
        "operationsequence operationseq operationorder opseq position operasyonsırası volgnummer",
        "operation op oper opr operationactivity activity opac vorgang vorgangs vrg arbeitsgang "
        "arbeitsgangs ag arbeitsschritt phase operación fase 工序 工步 "
        "operação operazione operacja operacji bewerking bewerkings operasyon 工程",
        "task aufgabe tâche tarea 任务 etapa actividad tarefa atividade lavorazione attività "
        "czynność zadanie taak işlem görev 作業",
        "operationname opname order resseq resourceseq workorder ordretravail ordentrabajo "
        "arbeitsauftrag folge pos 工单 序号",
    ),
    "duration": (
        "duration processingtime proctime processtime processingduration basetime dauer "
        "bearbeitungszeit bearbeitungsdauer durée tempstraitement tempsusinage duración "
        "tiempoproceso tiempoprocesamiento 加工时间 加工時間 加工工时 时长 "
        "duração tempoprocessamento tempoprocesso durata tempolavorazione czastrwania czasobróbki "
        "duur bewerkingstijd süre işlemsüresi 所要時間 処理時間",
        "runtime run operationtime optime machiningtime cycletime machinetime prodtime "
        "productiontime processing operationduration jobduration stepduration laufzeit "
        "maschinenzeit ausführungszeit "
        "vorgangsdauer stückzeit einzelzeit te tempsopératoire tempsopération tempsexécution "
        "tempscycle tempsmachine tempsfabrication duréeopération tiempoejecución tiempooperación "
        "tiempociclo tiempomáquina tiempomecanizado tiempofabricación 运行时间 工序时间 机器工时 "
        "tempoexecução tempooperação tempociclo tempomáquina tempoprodução tempoesecuzione "
        "tempomacchina czasoperacji czaswykonania czascyklu tj stuktijd cyclustijd machinetijd "
        "operasyonsüresi üretimsüresi çevrimsüresi 作業時間 実行時間 サイクルタイム",
        "time totaltime unittime piecetime unitruntime days zeit zeiten bearbeitungszeiten "
        "temps tiempo 工时 时间 tempo czas tijd zaman 時間 工数",
        "labortime labourtime labor labour personalzeit arbeitszeit 人工工时 czaspracy",
    ),
    "quantity": (
        "quantity qty orderquantity orderqty operationquantity operationqty opqty inputquantity "
        "runqty prodqty productionquantity quantitytoproduce qtytomanufacture jobqty menge "
        "auftragsmenge vorgangsmenge stückzahl quantité qté quantitéàproduire cantidad "
        "cantidadaproducir 数量 生产数量 订单数量 "
        "quantidade qtd qtde quantità qtà ilość aantal hoeveelheid miktar 製造数量 生産数 個数",
        "qtyopen openqty openquantity remainingqty remainingquantity qtyremaining restmenge",
        "lotsize batchsize pieces pcs losgröße stück anzahl taillelot piezas unidades tamañolote "
        "批量 peças pezzi liczbasztuk stuks adet ロットサイズ",
    ),
    "base quantity": (
        "basequantity baseqty basismenge quantitébase cantidadbase 基本数量 quantidadebase "
        "quantitàbase ilośćbazowa basishoeveelheid bazmiktar 基準数量",
    ),
    "setup": machines.SETUP,
    "family": (
        "family productfamily partfamily setupfamily setupgroup setupgrp setupclass "
        "changeovergroup familie produktfamilie teilefamilie rüstfamilie rüstgruppe famille "
        "familleproduit familia familiaproducto 产品族 族 famiglia rodzina productfamilie aile "
        "ürünailesi ファミリー 段取グループ",
        "productgroup materialgroup itemgroup produktgruppe warengruppe 产品系列 productgroep "
        "ürüngrubu 製品群",
    ),
    "lag": (
        "lag lagtime timelag cooling coolingtime abkühlzeit refroidissement enfriamiento 冷却时间 "
        "resfriamento raffreddamento chłodzenie afkoeltijd soğumasüresi 冷却時間",
    ),
    "wait": (
        "wait waittime waitingtime postoptime liegezeit wartezeit attente tempsattente espera "
        "tiempoespera 等待时间 tempoespera attesa tempoattesa czasoczekiwania wachttijd "
        "beklemesüresi 待ち時間 待機時間",
    ),
    "move": (
        "move movetime transport transporttime transfertime transittime transportzeit "
        "übergangszeit transfert tempstransfert tempstransport transporte tiempotransporte "
        "tiempomovimiento 转运时间 搬运时间 运输时间 tempotransporte movimentação trasporto "
        "tempotrasporto czastransportu transporttijd taşımasüresi 移動時間 運搬時間",
    ),
    "release": (
        "release releasetime releasedate released freigabe freigabedatum freigabetermin "
        "freigabezeit datelancement lancement liberación fechaliberación fechalanzamiento "
        "释放时间 下达日期 下达时间 liberação dataliberação rilascio datarilascio datazwolnienia "
        "vrijgave vrijgavedatum serbestbırakmatarihi リリース日 投入日",
        "earlieststart earlieststartdate earlieststarttime readytime readydate ready arrival "
        "arrivaltime arrivaldate availablefrom notbefore frühesterstart frühesterbeginn "
        "frühesterstarttermin verfügbarab débutauplustôt datedébutauplustôt datedisponibilité "
        "disponibilité arrivée iniciomástemprano fechadisponible llegada 到达时间 最早开始时间 "
        "最早开工时间 chegada iníciomaiscedo arrivo disponibiledal najwcześniejszystart dostępneod "
        "vroegstestart beschikbaarvanaf enerkenbaşlangıç gelişzamanı 着手可能日 最早開始日",
    ),
    "due": (
        "due duedate duetime dueby deadline datedeadline fällig fälligkeit fälligkeitsdatum "
        "fälligam termin échéance dateéchéance datelimite vencimiento fechavencimiento "
        "fechalímite plazo 交期 交货期 截止日期 截止时间 prazo vencimento datalimite scadenza "
        "datascadenza terminrealizacji terminwykonania vervaldatum termintarihi sontarih 納期 期限",
        "deliverydate shipdate needdate needby promisedate promiseddate requireddate "
        "basicfinishdate liefertermin lieferdatum endtermin eckendtermin datelivraison délai "
        "fechaentrega plazoentrega entrega 交货日期 dataentrega prazoentrega consegna dataconsegna "
        "datadostawy termindostawy leverdatum teslimtarihi 納入日 出荷日",
    ),
    "weight": (
        "tardinessweight priorityweight jobweight tardinesspenalty gewichtung pondération "
        "ponderación 权重 ponderação weging 重み",
        "weight gewicht poids peso waga ağırlık",
        hints.PRIORITY,
    ),
    "alternatives": (
        "alternativemachine alternativemachines alternatemachine altmachine alternatives "
        "alternative alternativeworkcenter alternativeworkcenters alternateworkcenter "
        "alternateresource alternativeresource ausweichmaschine ausweicharbeitsplatz "
        "alternativmaschine machinealternative postealternatif máquinaalternativa 替代设备 "
        "备选机器 可选机器 macchinaalternativa maszynaalternatywna alternatievemachine "
        "alternatifmakine 代替設備",
    ),
    "predecessor": (
        "predecessor predecessors pred previousoperation prevop previousstep precededby after "
        "blockedbyworkorder blockedbyworkorders blockedbyworkorderids dependencies "
        "dependson blockedby vorgänger prédécesseur opérationprécédente predecesor predecesora "
        "operaciónanterior 紧前工序 前置工序 前序工序 predecessora operaçãoanterior predecessore "
        "faseprecedente poprzednik voorganger vorigebewerking öncül öncekioperasyon 前工程 "
        "先行工程",
    ),
    "successor": (
        "blocks blocking neededbyworkorderids opernumnext nextoperationnumber "
        "successor successors next nextoperation nextop nextstep nachfolger successeur "
        "opérationsuivante sucesor sucesora operaciónsiguiente 紧后工序 后续工序 sucessora "
        "próximaoperação successore fasesuccessiva następnik opvolger volgendebewerking ardıl "
        "sonrakioperasyon 次工程 後工程",
    ),
    "parent": (
        "parent parentjob parentorder parentproductionorder parentprodorder parentworkorder "
        "parentmanufacturingorder parentmo parentwo parentassembly parentassemblyseq parentasm "
        "numbersuperiororder parentproduction sourceproductionorder sourcemo "
        "superiororder maufnr feedsinto goesinto übergeordneterauftrag vaterauftrag "
        "ordreparent ofparent ofpère ordenpadre ordensuperior 父订单 上级订单 父工单 ordempai "
        "ordinepadre zlecenienadrzędne bovenliggendeorder üstemir 親オーダー 親指図",
    ),
    "parent operation": (
        "parentoperation parentop parentopr parentoprseq parentstep parentactivity "
        "relatedoperation relatedopr feedsoperation übergeordnetervorgang opérationparente "
        "operaciónpadre 父工序 operaçãopai fasepadre 親工程",
    ),
    **staff.STAFFING,
    "deterioration": (
        "deterioration deteriorationrate deteriorationfactor verschlechterung "
        "verschlechterungsrate tauxdétérioration deterioro tasadeterioro 恶化率 退化率 劣化率",
    ),
    "level": machines.LEVEL,
    "speed": machines.SPEED,
    "power": machines.POWER,
    "idle power": machines.IDLE,
    "energy": (
        "energy energyconsumption energyuse energyused energycons processingenergy energie "
        "energieverbrauch energiebedarf energía consumoenergía 能耗 zużycieenergii "
        "energieverbruik enerji enerjitüketimi エネルギー 電力量 消費電力量",
    ),
    "capacity": (machines.CAPACITY,),
    "component": (
        "component components componentitem componentmaterial rawmaterial ingredient komponente "
        "composant componente insumo materiaprima 组件 子件 komponent składnik surowiec grondstof "
        "bileşen hammadde 構成品 構成品目 子品目",
    ),
    **PROGRESS,
}

_OF_AN_ORDER = ("quantity", "release", "due", "weight", "parent", "parent operation")
_PRODUCTS = (_PRODUCT, _ROUTING)

ORDERS: Roles = {"job": (*_ORDER, "op"), "product": _PRODUCTS} | {
    role: OPERATIONS[role] for role in (*_OF_AN_ORDER, "predecessor", "successor")
}
ROUTINGS: Roles = {"product": _PRODUCTS} | {
    role: groups
    for role, groups in OPERATIONS.items()
    if role not in ("job", *_OF_AN_ORDER, *PROGRESS)
}

#: Operations as they were recorded, with a start and an end in place of a duration.
LOG: Roles = {
    role: groups
    for role, groups in OPERATIONS.items()
    if role not in ("duration", "predecessor", "successor", *PROGRESS)
} | {
    "start": (calendars.START + " starttimestamp started actualstart",),
    "end": (calendars.END + " endtimestamp completetimestamp completed finished actualend",),
}

#: What is carried from a table of operations or orders into what people read.
DETAILS: Roles = {
    "part": (f"{_PRODUCT} partnum itemcode productionitem matnr",),
    "description": (
        "description desc text shorttext operationshorttext operationtext bezeichnung beschreibung "
        "kurztext libellé désignation descripción 描述 descrição descrizione opis omschrijving "
        "açıklama 説明",
        "partdescription itemdescription productdescription materialdescription "
        "operationdescription opdesc jobdescription orderdescription partname itemname productname "
        "materialkurztext artikelbezeichnung",
    ),
    "customer": (
        "customer client soldtoparty kunde cliente 客户 klient klant müşteri 顧客 得意先",
    ),
}

#: Enough to find any table's header, and the columns of a schedule.
GENERAL: Roles = {
    **{
        role: OPERATIONS[role]
        for role in ("job", "machine", "operation", "duration", "level", "speed", "power")
    },
    "start": (calendars.MOMENT_OF_START,),
    "end": (calendars.MOMENT_OF_END,),
}
