export default () => [{ url: 'https://host.example/plain' }]
