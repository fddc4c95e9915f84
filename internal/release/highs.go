package main

import (
	"embed"
	"fmt"
	"slices"
	"strings"
)

// examinedHiGHS is the version whose source and libraries highsParts was read from.
const examinedHiGHS = "1.15.1"

//go:embed licences
var licences embed.FS

// part is code of others inside the HiGHS library. Its licence names a file in licences.
type part struct{ name, licence, notice string }

// highsParts must be kept by hand, since the wheels carry only HiGHS's own licence.
// AMD, METIS, RCM and OpenBLAS are in a library of their own, which we do not
// ship, and CLI11 is only in HiGHS's program. The system supplies zlib.
var highsParts = []part{
	{"BASICLU", "MIT", "Copyright (C) 2016-2019 ERGO-Code\nCopyright (c) 2020 ERGO"},
	{"cuPDLP-C", "MIT", "Copyright (c) 2023 COPT-Public"},
	{"Feasibility Jump", "MIT", "Copyright (c) 2022 SINTEF"},
	{"filereaderlp", "MIT", "Copyright (c) 2020 Michael Feldmeier"},
	{"IPX", "MIT", "IPX, Copyright (c) 2018-2020 ERGO-Code\nUsed in sdstpar under the MIT license."},
	{"zstr", "MIT", "Copyright (c) 2015 Matei David, Ontario Institute for Cancer Research"},
	{"pdqsort", "Zlib", "Copyright (c) 2021 Orson Peters"},
	{"CSparse", "LGPL-2.1-or-later", `Copyright (c) 2006, Timothy A. Davis

HiGHS's source says that routines in BASICLU, cuPDLP-C and IPX are adapted from
CSparse, whose licence follows. The library is HiGHS ` + examinedHiGHS + ` as the highsbox wheel
has it, and its source is at https://github.com/ERGO-Code/HiGHS/tree/v` + examinedHiGHS + `.
sdstpar loads it at run time, so you may replace it with a build of your own.`},
}

// highsNotices returns each part's notice with the terms of its licence.
func highsNotices() (string, error) {
	var text strings.Builder
	for _, p := range highsParts {
		terms, err := licences.ReadFile("licences/" + p.licence + ".txt")
		if err != nil {
			return "", err
		}
		text.WriteString(section(fmt.Sprintf("%s, in HiGHS %s: %s", p.name, examinedHiGHS, p.licence), slices.Concat([]byte(p.notice+"\n\n"), terms)))
	}
	return text.String(), nil
}
