export default () => <h1>No point</h1>
