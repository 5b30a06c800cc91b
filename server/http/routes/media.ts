import type { UploadRules } from '../../../shared/metadata.ts';
import { fileNameOf, isRasterImage } from '../../../shared/uploads.ts';
import { BackdeskError, NotFoundError } from '../../common/errors.ts';
import { isFile } from '../../common/files.ts';
import { quoted } from '../../common/naming.ts';
import type { Controller } from '../../controller/controller.ts';
import { editFormOf } from '../../controller/form-contexts.ts';
import { usualEndings } from '../../forms/fields/files.ts';
import { Uploads } from '../../media/uploads.ts';
import { receiveFile } from '../file-body.ts';
import { pageOf, type Call, type Route, type ViewRoute } from '../route.ts';
import { sendInertFile } from '../send-file.ts';

type FolderRules = Required<UploadRules>;

const uploadsOf = ({ site }: Call) => new Uploads(site.settings.uploads);

function sendMedia(call: Call): Promise<void> {
  const { site, request, response } = call;
  const stored = [request.params.path].flat().join('/');
  const upload = uploadsOf(call).locate(stored);
  const isUpload = upload !== undefined && isFile(upload);
  const file = isUpload ? upload : site.media.locate(stored);
  const isImage = isRasterImage(stored) || /\.svg$/i.test(stored);
  if (!file || !(isUpload || isImage) || !isFile(file)) throw new NotFoundError('There is no such file.');
  if (isUpload && !isRasterImage(stored)) response.attachment(fileNameOf(stored));
  if (!isImage) response.type('application/octet-stream');
  return sendInertFile(response, file, 'private, no-cache');
}

async function receive(call: Call, { accept, maxBytes, folder }: FolderRules) {
  const name = call.parameter('name').text();
  const tooLarge = new BackdeskError(413, 'limit', `This file is larger than the limit of ${maxBytes} bytes.`);
  const pieces: Buffer[] = [];
  await receiveFile(call, maxBytes, tooLarge, (piece) => pieces.push(piece));
  const file = await uploadsOf(call).add(folder, name, Buffer.concat(pieces), accept);
  call.response.status(201);
  return { file };
}

const list = (call: Call, folder: string) =>
  uploadsOf(call).list(folder, call.parameter('search').optionalText() ?? '', pageOf(call));

/** Whoever may write a field may add to its folder, and look through it. */
async function rulesOfField(controller: Controller, call: Call): Promise<FolderRules> {
  const { container, view } = controller;
  const mayEdit = container.guard.allows(view, 'edit', 'some');
  if (!mayEdit) container.guard.assert(view, 'add');
  const name = call.parameter('field').text();
  const { schema, uiSchema } = await editFormOf(
    controller,
    mayEdit ? 'some' : undefined,
    call.parameter('layout').optionalText(),
  );
  const rules = Object.hasOwn(uiSchema.fields, name) ? uiSchema.fields[name]?.upload : undefined;
  if (rules?.folder === undefined || schema.properties[name]?.readOnly)
    throw new NotFoundError(`${view.name} has no field ${quoted(name)} that takes uploads.`);
  return { ...rules, folder: rules.folder };
}

export const uploadRoutes: ViewRoute[] = [
  {
    method: 'get',
    path: '/uploads',
    handle: async (controller, call) => ({
      ...(await list(call, (await rulesOfField(controller, call)).folder)),
      folders: [],
    }),
  },
  {
    method: 'post',
    path: '/uploads',
    takesFile: true,
    handle: async (controller, call) => receive(call, await rulesOfField(controller, call)),
  },
];

const folderIn = (call: Call) => call.parameter('folder').optionalText() ?? '';
const siteRules = ({ site }: Call) => ({ accept: usualEndings, maxBytes: site.settings.limits.uploadBytes });

// The whole library crosses every view's rules, so it is for super users.
export const mediaRoutes: Route[] = [
  { method: 'get', path: '/media/*path', rule: 'user', handle: sendMedia },
  {
    method: 'get',
    path: '/api/admin/media',
    rule: 'superUser',
    handle: async (call) => ({ ...(await list(call, folderIn(call))), rules: siteRules(call) }),
  },
  {
    method: 'post',
    path: '/api/admin/media',
    rule: 'superUser',
    takesFile: true,
    handle: (call) => receive(call, { ...siteRules(call), folder: folderIn(call) }),
  },
  {
    method: 'delete',
    path: '/api/admin/media',
    rule: 'superUser',
    handle: (call) => uploadsOf(call).remove(call.parameter('path').text()),
  },
];
