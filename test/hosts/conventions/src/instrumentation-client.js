export function onRouterTransitionStart(url) {
  window.transitions = [...(window.transitions ?? []), url]
}
