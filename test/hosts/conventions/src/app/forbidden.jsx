export default () => <h1>Forbidden here</h1>
