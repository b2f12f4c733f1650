# awk -f path.awk PATH       prints PATH as an absolute path, without . or ..
# awk -f path.awk PATH BASE  prints it relative to BASE
# Neither need exist. GNU's realpath does this, but that of macOS does not.

function names(path, kept,    given, total, count, i) {
    total = split(path ~ /^\// ? path : ENVIRON["PWD"] "/" path, given, "/")
    for (i = 1; i <= total; i++)
        if (given[i] == "..") count -= (count > 0)
        else if (given[i] != "" && given[i] != ".") kept[++count] = given[i]
    return count + 0
}

BEGIN {
    depth = names(ARGV[1], target)
    shared = 0
    if (ARGC > 2) {
        height = names(ARGV[2], base)
        while (shared < depth && shared < height && target[shared + 1] "" == base[shared + 1] "") shared++
        result = "."
        for (i = shared; i < height; i++) result = result "/.."
    }
    for (i = shared + 1; i <= depth; i++) result = result "/" target[i]
    print result
}
