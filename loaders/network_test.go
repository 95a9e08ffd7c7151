package loaders

import (
	"fmt"
	"strings"
	"testing"

	"biview/engine"
)

func showNetwork(n *engine.Network) (string, []string) {
	shown := strings.Join(n.X, "|") + " × " + strings.Join(n.Y, "|") + ":"
	for _, e := range n.Edges {
		shown += fmt.Sprintf(" %s-%s=%g", n.X[e.X], n.Y[e.Y], e.Weight)
	}
	return shown, n.Notices
}

const (
	plainNetwork    = "ash|elm × bee|fly: ash-bee=1 ash-fly=1 elm-bee=1"
	weightedNetwork = "ash|elm × bee|fly: ash-bee=2 ash-fly=-0.5 elm-bee=3"
)

var networkFiles = []fileCase{
	{name: "header", content: "source,target\nash,bee\nelm,bee\nash,fly\n", want: plainNetwork},
	{name: "no header", content: "ash bee\nelm bee\nash fly\n", want: plainNetwork},
	{name: "header in doubt", content: "tree,visitor\nash,bee\nelm,bee\nash,fly\n", want: plainNetwork, notice: "--header no"},
	{name: "title and header", content: "Visits\ntree,visitor\nash,bee\nelm,bee\nash,fly\n", want: plainNetwork, notice: "skipped 1 line"},
	{name: "no header, by the pattern of the names", content: "u1,m1\nu2,m2\n", want: "u1|u2 × m1|m2: u1-m1=1 u2-m2=1"},
	{name: "weights", content: "tree;visitor;n\nash;bee;2\nelm;bee;3\nash;fly;-0,5\n", want: weightedNetwork},
	{name: "weights and no header", content: "ash,bee,2\nelm,bee,3\nash,fly,-0.5\n", want: weightedNetwork},
	{name: "weights first", content: "weight,tree,visitor\n2,ash,bee\n3,elm,bee\n-0.5,ash,fly\n", want: weightedNetwork},
	{name: "numbers that may not be weights", content: "tree,visitor,day\nash,bee,2\nelm,bee,3\nash,fly,-0.5\n", want: weightedNetwork, notice: `took column "day" for the edges' weights`},
	{name: "R's row numbers", content: ",tree,visitor,w\n1,ash,bee,2\n2,elm,bee,3\n3,ash,fly,-0.5\n", want: weightedNetwork, notice: ""},
	{name: "Gephi's columns", content: "Id,Source,Target,Type,Weight\n1,ash,bee,U,2\n2,elm,bee,U,3\n3,ash,fly,U,-0.5\n", want: weightedNetwork, notice: `ignored "Id", "Type"`},
	{name: "several numbers", content: "tree,visitor,day,hours\nash,bee,1,2\nelm,bee,1,3\nash,fly,2,-0.5\n", fails: "choose one with --value-column"},
	{name: "weights chosen", content: "tree,visitor,day,hours\nash,bee,1,2\nelm,bee,1,3\nash,fly,2,-0.5\n", options: Options{ValueColumn: "hours"},
		want: weightedNetwork, notice: `ignored "day"`},
	{name: "weights refused", content: "ash,bee,2\nelm,bee,3\nash,fly,5\n", options: Options{ValueColumn: "none"}, want: plainNetwork, notice: "ignored"},
	{name: "numbered nodes", content: "% bip\n1 1 5\n1 2 3\n2 1 4\n", want: "1|2 × 1|2: 1-1=5 1-2=3 2-1=4"},
	{name: "repeated edges", content: "ash,bee\nelm,bee\nash,fly\nash,bee\n", want: plainNetwork, notice: `left out 1 repeated edge, such as "ash" to "bee"`},
	{name: "two files joined", content: "from,to\nash,bee\nfrom,to\nelm,bee\nash,fly\n", want: plainNetwork, notice: "skipped 1 repeated header"},
	{name: "repeated weights", content: "ash,bee,1\nelm,bee,3\nash,fly,-0.5\nash,bee,1\n", want: weightedNetwork, notice: "added the weights of 1 repeated edge"},
	{name: "lone nodes", content: "from,to\nash,bee\nelm\n,fly\noak,\n", want: "ash|elm|oak × bee|fly: ash-bee=1", notice: "read 3 lines with one name"},
	{name: "R's missing name", content: "from,to\nash,bee\nelm,NA\n", want: "ash|elm × bee|NA: ash-bee=1 elm-NA=1", notice: `column "to" has "NA", which was read as a name`},
	{name: "zero and missing weights", content: "ash,bee,2\nelm,bee,0\nash,fly,NA\n", want: "ash|elm × bee|fly: ash-bee=2", notice: "took 1 missing weight for no edge"},
	{name: "a name on both sides", content: "from,to\nash,elm\nelm,ash\n", want: "ash|elm × elm|ash: ash-elm=1 elm-ash=1", notice: "2 names on both sides"},
	{name: "one name written two ways", content: "from,to\nZoë,bee\nZoe\u0308,fly\n", want: "Zoë × bee|fly: Zoë-bee=1 Zoë-fly=1"},
	{name: "one name in two cases", content: "from,to\nash,bee\nelm,Bee\n", want: "ash|elm × bee|Bee: ash-bee=1 elm-Bee=1", notice: `has both "bee" and "Bee"`},
	{name: "incidence table with names last", content: "bee,fly,tree\n1,1,ash\n1,0,elm\n", want: plainNetwork, notice: `from column "tree"`},
	{name: "incidence table", content: ",bee,fly\nash,2,-0.5\nelm,3,0\n", want: weightedNetwork},
	{name: "incidence table with a corner", content: "tree,bee,fly\nash,1,1\nelm,1,0\n", want: plainNetwork},
	{name: "logical incidence table", content: "tree,bee,fly\nash,TRUE,TRUE\nelm,TRUE,FALSE\n", want: plainNetwork},
	{name: "repeated rows", content: ",bee\nash,1\nash,2\n", options: Options{Layout: Wide}, want: "ash|ash#2 × bee: ash-bee=1 ash#2-bee=2", notice: "kept 1 repeated name apart"},
	{name: "list or table", content: "user,film,stars\n1,7,5\n2,8,3\n", fails: "give --layout long or --layout wide"},
	{name: "list said", content: "user,film,stars\n1,7,5\n2,8,3\n", options: Options{Layout: Long}, want: "1|2 × 7|8: 1-7=5 2-8=3", notice: `took column "stars"`},
	{name: "Matrix Market", content: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n1 1\n", want: "1|2|3 × 1|2|3: 1-1=1 1-2=1 2-1=1", notice: "go by number"},
	{name: "weight left off", content: "ash,bee,2\nelm,bee\nash,fly,1\n", fails: "line 2: 2 cells where the table has 3"},
	{name: "cut short", content: "from,to\nash,bee\nel", fails: "line 3: 1 cell where the table has 2"},
	{name: "weight with one name", content: "ash,bee,2\nelm,bee,3\noak,,5\n", fails: "line 3: there is a weight"},
	{name: "bad weight", content: "from,to,weight\nash,bee,2\nelm,bee,many\n", fails: `line 3, column 3 ("weight"): "many" is not a number`},
	{name: "infinite weight", content: "ash,bee,2\nelm,bee,Inf\n", fails: "line 2, column 3: \"Inf\" is infinite"},
	{name: "no edges", content: ",bee,fly\nash,0,0\n", fails: "no edges"},
	{name: "one column", content: "ash\nelm\n", fails: "needs two columns of names"},
}

func TestNetworks(t *testing.T) { check(t, ReadNetwork, showNetwork, networkFiles) }

func showTensor(t *engine.Tensor) (string, []string) {
	var ways []string
	for _, way := range t.Ways {
		ways = append(ways, way.Name+"="+strings.Join(way.Levels, "|"))
	}
	return fmt.Sprint(strings.Join(ways, " × "), " ", t.Index, t.Values), t.Notices
}

var tensorFiles = []fileCase{
	{name: "wide", content: "gene,p,q\ng,0.5,NA\nh,0,1\n", want: "rows=g|h × columns=p|q [0 0 1 0 1 1] [0.5 0 1]"},
	{name: "wide and binary", content: "gene,p,q,r\ng,0,1,1\n", want: "rows=g × columns=p|q|r [0 0 0 1 0 2] [0 1 1]"},
	{name: "wide with no names", content: "0.5,1,2\n0.25,3,4\n", want: "rows=1|2 × columns=1|2|3 [0 0 0 1 0 2 1 0 1 1 1 2] [0.5 1 2 0.25 3 4]", notice: "no column names the rows"},
	{name: "long", content: "gene,ion,z\ng,p,0.5\ng,q,NA\nh,q,0\n", want: "gene=g|h × ion=p|q [0 0 1 1] [0.5 0]"},
	{name: "three ways", content: "gene,ion,diet,level\ng,p,fat,1\ng,p,lean,2\nh,q,fat,3\n", want: "gene=g|h × ion=p|q × diet=fat|lean [0 0 0 0 0 1 1 1 0] [1 2 3]"},
	{name: "a way of one level", content: "gene,study,ion,z\ng,A,p,1\nh,A,q,2\n", want: "gene=g|h × ion=p|q [0 0 1 1] [1 2]", notice: `ignored column "study"`},
	{name: "a way of numbers", content: "gene,level,ion,minute\ng,0.5,p,5\ng,0.25,p,9\nh,1.5,q,5\n", options: Options{Layout: Long},
		want: "gene=g|h × ion=p|q × minute=5|9 [0 0 0 0 0 1 1 1 0] [0.5 0.25 1.5]"},
	{name: "all ways numbered", content: "i,j,k,level\n1,1,1,0\n1,1,2,1\n1,2,1,1\n2,1,1,0\n", want: "i=1|2 × j=1|2 × k=1|2 [0 0 0 0 0 1 0 1 0 1 0 0] [0 1 1 0]",
		notice: "give --layout wide"},
	{name: "a second measurement", content: "gene,ion,r,p\ng,a,0.5,0.01\ng,b,0.25,0.2\n", want: "gene=g × ion=a|b [0 0 0 1] [0.5 0.25]", notice: `ignored "p"`},
	{name: "logical", content: "gene,ion,hit\ng,a,TRUE\ng,b,FALSE\n", want: "gene=g × ion=a|b [0 0 0 1] [1 0]"},
	{name: "repeated cell", content: "gene,ion,z\ng,p,1\ng,q,2\ng,p,3\n", fails: `line 4: the cell "g", "p" was already given on line 2`},
	{name: "no name", content: "gene,ion,z\ng,p,1\ng,,2\n", fails: `line 3, column 2 ("ion"): the name is missing`},
	{name: "no values", content: "gene,ion\ng,p\ng,q\n", fails: "a long table needs"},
	{name: "infinite", content: "gene,p,q\ng,0.5,Inf\n", fails: `row "g", column "q" is infinite`},
}

func TestTensors(t *testing.T) { check(t, ReadTensor, showTensor, tensorFiles) }
