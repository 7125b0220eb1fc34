export default () => <h1>Unauthorized here</h1>
