export const readRouteTable = (_projectDir: string): undefined => undefined
