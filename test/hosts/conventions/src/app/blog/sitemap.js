export default () => [{ url: 'https://host.example/blog/first' }]
