#!/bin/sh
# Holds the includes of src/ and ui/ to the order of folders in doc/architecture.md.
set -eu

find src ui -name '*.[ch]' | sort | xargs awk '
    function folder_of(path) { sub(/\/[^\/]*$/, "", path); return path }
    function rank_of(folder,    siblings) {
        siblings = folder_of(folder) "/*"
        return folder in rank ? rank[folder] : siblings in rank ? rank[siblings] : 0
    }
    function fail(why) { print FILENAME ":" FNR ": " why; failed = 1 }

    FILENAME ~ /\.md$/ {
        if (/^## /) is_in_table = $0 == "## The order of folders"
        count = is_in_table && /^\|/ ? split($0, parts, "`") : 0
        for (i = 2; i <= count; i += 2) rank[parts[i]] = ++ranks
        next
    }
    FNR == 1 && !rank_of(own = folder_of(FILENAME)) { fail(own " is not in doc/architecture.md") }
    /^#include "/ {
        split($0, parts, "\"")
        other = folder_of("src/" parts[2])
        if (!rank_of(other)) other = folder_of("ui/" parts[2])
        if (other != own && !(rank_of(other) && rank_of(other) < rank_of(own)))
            fail(own " may not include " parts[2] "; see doc/architecture.md")
    }
    END { exit failed }' doc/architecture.md
