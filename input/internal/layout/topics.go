package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A topic is what the name of a column says that it holds. Topics tell which roles a column may have, and so when
// guessed endpoints are refused. They also decide whether a first row without times is a header, and which column is u
// in sightings if none is named.
type topic int

// Where a name has words of several topics, the first of them counts: sensor_type is a trait, and ap_mac a place.
const (
	noTopic topic = iota
	topicCoordinate
	topicMeasure
	topicTrait
	topicPlace
	topicEvent
	topicItem
	topicPeer // the other party in one person's log
	topicWho
	topicID // of anything
)

// topicWords are English first, and then the commonest of some other languages.
var topicWords = []string{
	topicCoordinate: "x y z lat latitude lon lng long longitude easting northing utm coord coords coordinates altitude elevation geometry " +
		"breite breitengrad länge längengrad latitud longitud 緯度 経度 纬度 经度 широта долгота",
	topicMeasure: otherWords + " secs seconds mins minutes hours bytes signal distance metres meters speed temp temperature battery " +
		"accuracy price quantity stars features dwell size total " +
		"dauer durée duración durata duração duur",
	topicTrait: "kind type way direction status state species taxon age sex gender role category mode action result present " +
		"attended attendance note notes comment comments text body visible os ssid band " +
		"richtung typ geschlecht betreff nachricht sens espèce sexe tipo sentido especie sexo direzione richting soort 種別 类型 тип",
	topicPlace: "place room location loc site venue zone area station logger reader antenna receiver feeder perch nest nestbox box roost " +
		"ap bssid access accesspoint gateway router hotspot beacon sensor scanner door gate cell tower building floor storey ward unit careunit bed desk camera trap poi " +
		"ort raum standort zimmer salle lieu endroit aula sala lugar ubicación luogo stanza locatie ruimte 場所 部屋 地点 房间 место комната",
	topicEvent: "event meeting session class course lecture lesson seminar workshop group flock team committee party gathering " +
		"paper article publication doi title project thread channel conversation flight trip shift game match " +
		"kurs veranstaltung sitzung gruppe cours réunion événement groupe curso evento reunión grupo corso gruppo 会議 会议",
	topicItem: "item product movie film book song track artist page subreddit business repo hashtag url video story asin " +
		"artikel produkt produit produto prodotto película 商品 товар",
	topicPeer: "peer contact correspondent counterpart counterparty rufnummer",
	topicWho: "user username person people individual ind participant participants animal bird fish cow tag badge card rfid pit " +
		"transponder mac client device student pupil employee staff member members author authors customer patient nurse attendee attendees " +
		"organizer organiser visitor guest player worker reviewer friend who " +
		"nutzer benutzer gerät tier teilnehmer schüler mitarbeiter personne utilisateur élève individu usuario usuário persona pessoa " +
		"alumno aluno utente gebruiker persoon 社員 ユーザー 用户 пользователь",
	topicID: vertexWords + " identifier",
}

func topicOf(name string) topic {
	words := table.Words(name)
	if len(words) == 1 { // a name such as userid
		words = append(words, strings.TrimSuffix(words[0], "id"), strings.TrimSuffix(words[0], "name"))
	}
	found := slices.IndexFunc(topicWords, func(list string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return word != "" && table.IsOneOf(word, list) })
	})
	if topic(found) == topicEvent && table.IsOneOf(words[len(words)-1], topicWords[topicWho]) { // as in "Meeting Organizer"
		return topicWho
	}
	return topic(max(found, 0))
}

// isWhere reports whether vertices come together at the things of a topic.
func (t topic) isWhere() bool { return t == topicPlace || t == topicEvent || t == topicItem }

// isWho reports whether a topic may be that of vertices.
func (t topic) isWho() bool { return t == noTopic || t >= topicPeer }

// stemOf returns a name without the number at its end.
func stemOf(name string) string {
	return strings.ToLower(strings.TrimRightFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }))
}

// Words in the cells of a column that say what the column is.
const (
	absentWords = "absent declined no n false a 0"
	markWords   = absentWords + " present attended yes y true p 1 x ✓ ✔ - . na 0.0 1.0 late l excused e"
)
