const TOKEN = /\\(.)|(\/?)(?::\w+)?(\((?:\\.|[^\\()]|\((?:\\.|[^\\()]|\([^()]*\))*\))*\)|(?<=:\w+))([*+?]?)|(.)/g

function literal(character: string): string {
  return character.replace(/[^\w/]/, '\\$&')
}

/** Whether one entry of a proxy's `matcher`, such as `/shop/:path*` or `/((?!api).*)`, takes a path. */
export function matcherTakes(matcher: string, path: string): boolean {
  const pattern = matcher.replace(TOKEN, (_token, escaped, slash, group, repeat, plain) =>
    group === undefined ? literal(escaped ?? plain) : `(?:${slash}${group || '[^/]+'})${repeat}`,
  )
  return new RegExp(`^${pattern}/?$`).test(path)
}
