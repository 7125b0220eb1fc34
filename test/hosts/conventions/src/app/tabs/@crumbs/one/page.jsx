export default () => <p>The crumbs of one</p>
