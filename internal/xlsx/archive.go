package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"strings"
)

// Limits on the unpacked size of a workbook.
const (
	maxUnpacked = 1 << 30
	// maxRatio, times the packed size, is the limit of a workbook over minLimit.
	maxRatio, minLimit = 200, 1 << 26
)

// archive has a workbook's files, which the standard calls parts.
type archive struct {
	parts map[string]*zip.File
	limit int
}

// partKey leaves out the differences that spreadsheet programs overlook.
func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// openArchive goes by the sizes that the archive states; archive/zip holds it to them.
func openArchive(data []byte) (archive, error) {
	packed, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return archive{}, damaged("%w", err)
	}
	a := archive{parts: map[string]*zip.File{}, limit: int(min(maxUnpacked, max(minLimit, maxRatio*int64(len(data)))))}
	room, isWorkbook := uint64(a.limit), false
	for _, member := range packed.File {
		if member.UncompressedSize64 > room {
			return archive{}, a.tooLarge()
		}
		room -= member.UncompressedSize64
		key := partKey(member.Name)
		if twin := a.parts[key]; twin != nil && twin.CRC32 != member.CRC32 {
			return archive{}, damaged("it has two parts named %.60q", member.Name)
		}
		a.parts[key] = member
		isWorkbook = isWorkbook || (strings.HasPrefix(key, "xl") && strings.HasSuffix(key, ".xml"))
	}
	if !isWorkbook {
		return archive{}, errors.New("this archive is no xlsx workbook: unpack it, or save it as xlsx or CSV")
	}
	return a, nil
}

func (a archive) tooLarge() error {
	return fmt.Errorf("the workbook is too large: the limit for a file of its size is %d MB, unpacked", a.limit>>20)
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the workbook is damaged: "+format, args...)
}

// link leads from one part to another. Its kind is a word such as "worksheet".
type link struct{ id, kind, target string }

type links []link

// links returns the links of a part, or for "" those of the archive.
func (a archive) links(part string) (links, error) {
	folder, file := path.Split(part)
	name := folder + "_rels/" + file + ".rels"
	if a.parts[name] == nil {
		return nil, nil
	}
	var all links
	err := a.scan(name, "Relationships", func(s *scanner) {
		target := strings.ReplaceAll(s.attribute("Target"), `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		if target = partKey(target); s.name() == "Relationship" && s.hasRoom(len(all)) {
			all = append(all, link{s.attribute("Id"), path.Base(s.attribute("Type")), target})
		}
	})
	return all, err
}

// target returns the part of a kind, or else its usual name.
func (all links) target(kind, usual string) string {
	for _, l := range all {
		if l.kind == kind {
			return l.target
		}
	}
	return usual
}
