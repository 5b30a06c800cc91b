import { DataModel, ValidationError } from 'backdesk';

export default class Refusing extends DataModel {
  onBeforeCheck() {
    throw new ValidationError({ note: 'Not today.' });
  }
}
