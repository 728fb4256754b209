# Turns the preprocessed header into a C program that prints what a compiled host relies on, one fact a line.

function say(format, values) {
    printf "printf(\"%s\\n\"%s);\n", format, values
}

function number(expression) {
    return ", (long long)(" expression ")"
}

function trimmed(text) {
    gsub(/[ \t]+/, " ", text)
    gsub(/^ | $/, "", text)
    return text
}

# A function or a callback, without the names of its arguments.
function signature(text) {
    gsub(/[a-z_0-9]+,/, ",", text)
    sub(/[ *][a-z_0-9]+\)$/, "&@", text)
    sub(/[a-z_0-9]+\)@$/, ")", text)
    return text
}

BEGIN { print "#include <stdio.h>\nint main(void) {" }
END { print "}" }

/^#define OSCULANT_/ && NF > 2 && $2 !~ /^OSCULANT_VERSION(_MINOR|_PATCH)?$/ { say("constant " $2 " = %lld", number($2)) }
/^#/ { next }

/^typedef struct Osculant[A-Za-z]* \{/ { struct = $3; fields = 0; next }

struct && /^}/ {
    # One that grows must end without padding: an older host would leave a new field there unset.
    end = "offsetof(" struct ", " field ") + sizeof(((" struct " *)0)->" field ")"
    if (grows) say("struct " struct " grows, and ends in %lld bytes of padding", number("sizeof(" struct ") - (" end ")"))
    else say("struct " struct " has " fields " fields in %lld bytes", number("sizeof(" struct ")"))
    struct = ""
    next
}

struct && NF {
    field = $NF
    gsub(/^\*+|(\[.*)?;$/, "", field)
    if (++fields == 1) grows = field == "size"
    say("field " fields " of " struct " at %lld: " trimmed($0), number("offsetof(" struct ", " field ")"))
    next
}

{ statement = trimmed(statement " " $0) }

/;$/ {
    sub(/;$/, "", statement)
    if (match(statement, /osculant_[a-z0-9_]*/)) say("function " substr(statement, RSTART, RLENGTH) ": " signature(statement))
    else if (statement ~ /Osculant/) say(signature(statement))
    statement = ""
}
