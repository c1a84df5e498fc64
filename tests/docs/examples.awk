# Turns the SQL examples of a Markdown page into a script for the sqlite3 shell. Also writes what
# the example on line N should print to the file `folder`/N.expected, and lists each N in
# `folder`/lines.

function begin_example() {
    example = FNR
    expected = folder "/" example ".expected"
    printf "" > expected
    print example > (folder "/lines")
    print ".mode box"
    print ".nullvalue NULL"
    print ".print @@example " example
}

fence == "" && /^ *```/ {
    indent = index($0, "`")
    fence = substr($1, 4)
    if (fence == "sql")
        begin_example()
    else if (fence != "text" || !follows_example)
        fence = "other"
    next
}

fence != "" && /^ *``` *$/ {
    follows_example = fence == "sql"
    if (fence == "sql")
        print ";"  # ends a last statement that has no semicolon
    close(expected)
    fence = ""
    next
}

fence == "sql" { print substr($0, indent) }
fence == "text" { print substr($0, indent) > expected }
fence == "" && NF > 0 { follows_example = 0 }
