"""What the columns for workers and tools are called, and those of the table that lists them."""

from pymoo_wwo.io.tables.vocabulary.headers import Roles

WORKER = (
    "worker operator employee person technician assignee assignedto assigned assignedworker "
    "assignedemployee assignedoperator laborresource labourresource laborpool labourpool "
    "workerpool workergroup operatorgroup pernr mitarbeiter werker bediener opérateur ouvrier "
    "salarié operario operador trabajador empleado 工人 操作员 员工 funcionário colaborador "
    "operatore operaio addetto pracownik medewerker operatör çalışan işçi 作業者"
)
#: Under these headers, names say who does the work, and numbers how many it takes.
WORKERS = (
    "workers operators employees persons people personnel staff crew manpower allowedemployees "
    "personal personen opérateurs ouvriers operarios operadores trabajadores empleados 人员 "
    "operatori operai addetti pracownicy medewerkers personel"
)
SKILL = (
    "skill skills qualification qualifications competence competency competencies laborskill "
    "labourskill workerskill operatorskill qualifikation qualifikationen fähigkeit fähigkeiten "
    "compétence compétences habilidad habilidades competencia cualificación 技能 qualificação "
    "competenza competenze kwalifikacje umiejętności vaardigheid vaardigheden yetkinlik スキル"
)
_CREW = (
    "resourcegroupprodcrewsize quantityworkers "
    "crewsize prodcrewsize productioncrewsize runcrewsize runcrew teamsize headcount manning "
    "numberemployees noemployees numberworkers noworkers numberoperators nooperators numberpeople "
    "nopeople numberpersons nopersons workercount operatorcount workersneeded operatorsneeded "
    "anzma anzahlmitarbeiter mitarbeiteranzahl anzahlpersonen anzahlwerker effectif "
    "nombreopérateurs númerooperarios númerotrabajadores 人数 作业人数 númerooperadores "
    "numerooperatori numeroaddetti liczbapracowników aantalmedewerkers kişisayısı 作業人数"
)
_SETTER = (
    "setupworker setupoperator setupemployee setupperson setuptechnician setupskill setupby setter "
    "einrichter rüster régleur preparador 调机员 attrezzista ustawiacz insteller ayarcı 段取作業者"
)
_SETTERS = "setupcrew setupworkers setupoperators setupstaff setters rüstpersonal"
TOOL = (
    "tool tools tooling fixture fixtures jig jigs mold molds mould moulds die dies prt "
    "productionresourcetool productionresourcestools productionresourcepertool werkzeug werkzeuge "
    "vorrichtung fertigungshilfsmittel fhm outil outils outillage moule herramienta herramientas "
    "utillaje molde ferramenta utensile attrezzatura stampo narzędzie gereedschap matrijs kalıp "
    "aparat 工装 夹具 刀具 模具 工具 治具 金型"
)

#: A table of operations may have these, and so may one of machines, for all their operations.
STAFFING: Roles = {
    "worker": (WORKER, WORKERS, SKILL),
    "crew": (_CREW, WORKERS, WORKER),
    "setup worker": (_SETTER, _SETTERS),
    "setup crew": (
        "setupcrewsize resourcegroupsetupcrewsize setupheadcount 段取人数",
        _SETTERS,
        _SETTER,
    ),
    "tool": (TOOL,),
}

RESOURCES: Roles = {
    "resource": (
        "resource ressource recurso risorsa zasób 资源 資源 リソース",
        f"{WORKER} {WORKERS} {TOOL} team pool",
        "name fullname no nr id code bezeichnung nom nombre 名称 姓名 编号 nome código codice "
        "nazwa kod naam adı 氏名",
    ),
    "count": (
        "count quantity qty maximum capacity size units copies anzahl menge kapazität quantité "
        f"cantidad 数量 quantidade quantità ilość liczba aantal adet {_CREW}",
        "number available " + WORKERS,
    ),
    "skills": (SKILL + " capability capabilities canoperate",),
}

#: Headers of a count that may instead have a person's hours or ID.
DOUBTFUL_COUNTS = "capacity kapazität maximum number available units"
