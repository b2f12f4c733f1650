use crate::Source;

/// In a template, `#` is a number that is often large, `~` a small one, `±` a sign, `$` a field and `@` an
/// algorithm. `%` is an integral, and `&` one or many shifted terms.
const TEMPLATES: [&str; 30] = [
    r##""sequence","field":"$","sequences":[["~^#","#/#",#,"~^#/~^#"]]"##,
    r##""sequence","field":"GF(~^#)","modulus":"a^#+a^#+1","sequences":[[1,#,"a^#"]]"##,
    r##""sequence","field":"$","sequences":[[#,#,#,#,#,#]],"want":["period","primitive","factors"]"##,
    r##""sequence","sequences":[[#,#,#,#,#,#]],"want":["closed_form","factors"]"##,
    r##""sequence","field":"ZZ/~^#","sequences":[[#,#,#,#,#]]"##,
    r##""sequence","parameters":["t","u"],"sequences":[["t^#","(t+u)^#","u^#-#","1/(t^#+1)"]]"##,
    r##""annihilator","field":"$","inverse_form":"x^-#+z^-#","want":["groebner_basis","syzygies"]"##,
    r##""annihilator","field":"$","inverse_form":["x^-#*z^-#","x^-#"]"##,
    r##""array","field":"$","array":[[#,#,#],[#,#],[#]],"order":[[#,#],[0,1]]"##,
    r##""array","field":"$","array":[[#,#],[#,#]],"periodic":true,"order":[[#,#],[0,1]],"algorithm":"sakata""##,
    r##""kernel","field":"$","basis":["x^#-#","y^#-x^~"],"basis_order":"lex(y,x)","order":"lex""##,
    r##""kernel","field":"$","basis":["x^#-1","y^#-1","x^#*y^#-x^#*y^#"],"basis_order":"grevlex","order":"grlex""##,
    r##""kernel","field":"$","basis":["x#^~-1"],"basis_order":"lex""##,
    r##""kernel","field":"$","points":[[#,"~^#"],[#,#],[#,#]],"order":[[#,#],[0,1]]"##,
    r##""extend","field":"$","relations":["x^#-~*x^~-#"],"array":[1,#,#],"at":[[±#],[#]]"##,
    r##""extend","field":"$","relations":["x^2-#*x-#"],"array":[1,#],"at":[[±#],[#]]"##,
    r##""extend","field":"$","relations":["x*y-#*y-1"],"array":[[1,0,0],[1],[1]],"at":[[#,#]]"##,
    r##""extend","field":"$","relations":["x-y^#","y^~-#"],"order":"lex","array":[[1,2,3]],"at":[[#,#]]"##,
    r##""groebner","field":"$","generators":["x^#*y-#","y^#-x^~"],"reduce":["x^#*y^#"]"##,
    r##""groebner","field":"$","order":"lex","generators":["x^#-y^#","y^#-z*x","z^~-#"]"##,
    r##""groebner","generators":["x^#*y^#","y^#*z","x^#"],"want":["janet_like_basis","hilbert_series","dimension"]"##,
    r##""guess","field":"$","sequence":[1,1,2,5,14,42,132,429,1430,#],"offset":±#,"max_order":#,"max_degree":#,"want":["recurrence","differential_equation","algebraic_equation"]"##,
    r##""guess","array":[[1,1,1,1],[1,2,3,4],[1,3,6,10],[1,4,10,#]],"offset":[±#,#],"max_order":#,"max_degree":#"##,
    r##""system","indices":["n","k"],"functions":["f"],"equations":["f(n+1,k)=(n+#)*f(n,k)","f(n,k+1)=(k+1)^~*f(n,k)"],"reduce":[&],"algorithm":"@""##,
    r##""system","field":"$","indices":["n","k"],"functions":["f"],"equations":["f(n+#,k)=#*f(n,k+#)","f(n,k+#)=n^#*f(n+~,k)"],"algorithm":"@""##,
    r##""system","field":"$","indices":["n","k"],"functions":["f"],"equations":["f(n+#,k)=f(n,k+#)+f(n,k)","f(n,k+#)=~*f(n,k)"],"invertible":true,"reduce":["f(n±#,k±#)"],"want":["reduced","janet_basis","hilbert_series"]"##,
    r##""system","field":"$","indices":["n"],"functions":["a"],"equations":["(n+#)*a(n+~)=n^~*a(n)+#^n"],"initial":["a(±#)=1","a(0)=#"],"reduce":["a(±#)"]"##,
    r##""system","indices":["n"],"functions":["a"],"equations":["(n+#)*a(n+~)=(n±#)*a(n)+n^#"],"initial":["a(0)=1"],"want":["closed_forms"]"##,
    r##""system","field":"$","indices":["n","k"],"functions":["a"],"equations":["a(n+1,k+1)=a(n,k)+(k+#)*a(n,k+1)"],"initial":["a(n,0)=1","a(0,k+1)=0"],"reduce":["a(#,#)"]"##,
    r##""system","family":{"loop_momenta":["k"],"external_momenta":["p"],"propagators":["k^2-m^#","(k+#*p)^2"],"scalar_products":["p^2=s"]},"reduce":["%"]"##,
];

const FIELDS: [&str; 6] = ["QQ", "QQ", "GF(2)", "GF(32003)", "GF(2^61-1)", "GF(2^127-1)"];

/// Next to the default limits, and to the ends of the integer types.
const LARGE: [u128; 16] = [
    60,
    500,
    3000,
    20_000,
    (1 << 15) - 1,
    1 << 16,
    100_000,
    1_000_000,
    4_000_000,
    10_000_000,
    (1 << 31) - 1,
    1 << 32,
    1_000_000_000_000,
    (1 << 63) - 1,
    (1 << 64) - 1,
    1 << 100,
];

/// A short request, without its closing brace, whose shifts, exponents and indices ask for much.
pub fn runaway(source: &mut Source) -> String {
    let template = source.pick(&TEMPLATES).replace('%', source.pick(&["J(#,±#)", "J(a1±#,a2+#)"]));
    let many: Vec<String> = (0..source.pick(&[1, 2, 100])).map(|step| format!("\"f(n+#,k+{step})\"")).collect();
    let template = template.replace('&', &many.join(","));
    let odds = source.range(1..=4);
    // One number past a limit ends a request at once, so most have none and reach the solvers.
    let reach = source.pick(&[7, 7, 10, LARGE.len()]);
    let fill = |mark: char| match mark {
        '#' if source.one_in(odds) => LARGE[source.below(reach)].to_string(),
        '#' | '~' => source.range(1..=3).to_string(),
        '±' => source.pick(&["+", "-"]).into(),
        '$' => source.pick(&FIELDS).into(),
        '@' => source.pick(&["auto", "janet-like", "sampled"]).into(),
        _ => mark.to_string(),
    };
    let keys: String = template.chars().map(fill).collect();
    // JSON has no plus sign.
    format!("{{\"task\":{}", keys.replace("[+", "[").replace(":+", ":"))
}
