declare module "*.solo" {
  const text: string;
  export default text;
}
