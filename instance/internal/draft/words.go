package draft

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Role is what a heading or key says of the data under it.
type Role int

// The roles. Times on a machine have none.
const (
	NoRole  Role = iota
	Job          // the jobs' names
	Machine      // the machines' names
	Index        // a running number or code
	Family
	Total
	Start    // the state before the first job
	End      // the state after the last
	From     // the corner of a table of changeovers
	Remark   // has no bearing on the makespan
	Quantity // the times may or may not be per piece
	Binding  // would change the makespan, so must be read or refused
)

func whole(words string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + words + `)$`) }

// vocabulary is matched against [Words], first to last. It errs towards whole
// headings, since a machine may well be called "Weight check" or "Mould release",
// and a job "Flour 5 kg".
var vocabulary = []struct {
	role    Role
	pattern *regexp.Regexp
}{
	{NoRole, whole(`cut to \pL+|check weight`)},
	{Binding, whole(`(?:job )?(?:releases?|released|ready|arrivals?|available|availability|earliest(?: start)?)(?: ?(?:dates?|times?|days?|hours?|weeks?|at|from|on))?|` +
		`(?:.* )?(?:(?:release|ready|arrival) (?:date|time)s?|earliest start)(?: .*)?|not before|start (?:date|time|after)|r ?j|routes?|routings?|machine (?:order|sequence)|predecessors?|precedences?|depends on|` +
		`(?:transport|transfer) times?|time lags?|no wait|blocking|downtimes?|(?:number|no) of machines|parallel machines|` +
		`freigabe(?:termin|datum)|frühester start|verfügbar ab|anzahl maschinen|date de (?:disponibilité|lancement)|fecha de (?:liberación|disponibilidad)|` +
		`дата (?:поступления|готовности)|маршрут|释放时间|到达时间|工艺路线`)},
	{Quantity, whole(`(?:\D* )?(?:qty|quantity|quantities|pieces|pcs)(?: .*)?|(?:batch|lot|order) sizes?|units|amount|demand|(?:number|no) of \pL+|` +
		`\pL*menge|anzahl|stück(?:zahl)?|losgrö(?:ß|ss)e|quantité|cantidad|количество|кол во|数量|批量`)},
	{Remark, whole(`due(?: ?(?:dates?|times?|days?|by|at|on))?|deadlines?|(?:delivery|ship|order) dates?|dates?|d ?j|priority|priorities|prio|weights?|` +
		`(?:.* )?(?:due date|deadline)s?(?: .*)?|notes?|comments?|remarks?|description|customers?|clients?|status|costs?|prices?|value|size|week|unit|` +
		`(?:liefer)?termin|fällig(?:keit)?|kunde|bemerkung(?:en)?|priorität|échéance|remarques?|fecha(?: de entrega)?|交期|交货期|备注|客户|优先级`)},
	{Total, whole(`(?:grand |sub|row |column )?(?:totals?|sum)(?: (?:processing |work |setup )?times?| per \pL+| of \pL+)?|average|avg|mean|min|max|σ|` +
		`summe|gesamt|somme|suma|totale|totaal|razem|итого|всего|合计|总计|合計`)},
	{Family, whole(`(?:(?:product|setup|changeover|job) ?)?(?:family|families|group|category|class)|(?:produkt)?(?:familie|gruppe)|famille|familia|famiglia|` +
		`семейство|产品族|族|系列|类别`)},
	{Start, whole(`start(?: ?up)?|cold start|idle|initial(?: setups?| state)?|anfang|début|inicio|начало|初始|开始`)},
	{End, whole(`end|finish|final|ende|fin|结束`)},
	{From, whole(`(?:from|von|从)(?: .*)?|to(?: .*)? from(?: .*)?|nach von|de (?:à|a|vers)|(?:previous|before) (?:next|after)`)},
	{Job, whole(`(?:jobs?|orders?|work orders?|products?|items?|parts?|articles?|batch|lot|tasks?|sku)(?: (?:names?|id|no|nr|number|code))?|names?|` +
		`auftrag|produkt|artikel|produit|commande|pedido|trabajo|заказ|изделие|工件|订单|产品|作业`)},
	{Machine, whole(`(?:machines?|stages?|stations?|work ?cent(?:er|re)s?|resources?|steps?|operations?)(?: (?:names?|id|no|nr|number))?|` +
		`maschinen?|máquinas?|станок|机器|设备|工序`)},
	{Index, whole(`no|nr|id|index|number|pos|position|code|序号`)},
	{Remark, whole(`(?:\D* )?(?:weight|length|width|height|depth|thickness|diameter|volume|temp|temperature|prices?|costs?|margin|revenue|profit|penalty|` +
		`priority|date|week|month|year|no|nr|number|id|code|kg|mm|cm|eur|usd|gbp)|due .*|delivery|lead time|slack|seq|sequence|rank|stock|yield|scrap|` +
		`capacity|utili[sz]ation|gewicht|länge|breite|höhe|dicke|preis|kosten|kw|kapazität|auslastung|poids|longueur|largeur|prix|délai|` +
		`peso|precio|prioridad|срок|вес|цена|приоритет|重量|单价`)},
}

// measure matches a unit in brackets that is not one of time.
var measure = regexp.MustCompile(`[(\[（](?:[kK]g|g|t|lbs?|mm|cm|m[23²³]|ml|l|°[CF]|kWh?|%|\p{Sc}|EUR|USD|GBP|кг|мм)[)\]）]`)

// RoleOf returns the role of a heading. What stands in brackets counts only if
// it shows that the numbers are no times.
func RoleOf(heading string) Role {
	if heading == "#" {
		return Index
	}
	words, measured := "", false
	if at := strings.IndexAny(heading, "([（"); at > 0 {
		words, measured = Words(heading[:at]), measure.MatchString(heading)
	} else {
		words = Words(heading)
	}
	for _, entry := range vocabulary {
		if entry.pattern.MatchString(words) {
			return entry.role
		}
	}
	if measured {
		return Remark
	}
	return NoRole
}

// Words returns the letters and digits of text in lower case, with one space
// for whatever stands between them.
func Words(text string) string {
	return strings.Join(strings.FieldsFunc(Fold(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r)
	}), " ")
}

// Fold returns a name without the differences that people overlook: case,
// spacing, and the several ways to encode one letter.
func Fold(name string) string {
	name = strings.Join(strings.Fields(strings.ToLower(strings.ToUpper(norm.NFKC.String(name)))), " ")
	if number, ok := strings.CutSuffix(name, ".0"); ok && IsNumber(number) {
		return number
	}
	return name
}
