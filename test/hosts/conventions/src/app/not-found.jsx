export default () => <h1>Not found here</h1>
