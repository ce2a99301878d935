// VTK's XML formats: unstructured grids with compressed arrays, and collections of them.
import { joinBytes, littleEndianBytes, type NumberArray } from "../bytes.js";
import { base64, compress } from "./encoding.js";

/** Values at the points or the cells of a grid. */
export interface VtkArray {
  readonly name: string;
  readonly components: number;
  readonly values: NumberArray;
}

/** An unstructured grid whose cells are all of one type. */
export interface VtkGrid {
  /** Three coordinates a point. */
  readonly points: Float64Array;
  readonly cellType: number;
  readonly cornerCount: number;
  readonly connectivity: Int32Array;
  readonly pointData: readonly VtkArray[];
  readonly cellData: readonly VtkArray[];
}

const BLOCK_BYTES = 1 << 20;

function attribute(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function* dataArray({ name, components, values }: VtkArray): Iterable<string> {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const bytes = littleEndianBytes(values);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, i) =>
    compress(bytes.subarray(i * BLOCK_BYTES, (i + 1) * BLOCK_BYTES)),
  );
  const lastBytes = bytes.length - (blocks.length - 1) * BLOCK_BYTES;
  const header = Int32Array.of(blocks.length, BLOCK_BYTES, lastBytes, ...blocks.map(({ length }) => length));
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  yield `<DataArray type="${type}" Name="${attribute(name)}"${width} format="binary">`;
  yield* base64(littleEndianBytes(header));
  yield* base64(joinBytes(blocks));
  yield "</DataArray>\n";
}

function* element(tag: string, arrays: readonly VtkArray[], attributes = ""): Iterable<string> {
  yield `<${tag}${attributes}>\n`;
  for (const array of arrays) yield* dataArray(array);
  yield `</${tag}>\n`;
}

/** The arrays that a viewer shows first. */
function activeArrays(arrays: readonly VtkArray[]): string {
  const roles = Object.entries({ Scalars: 1, Vectors: 3, Tensors: 9 }).map(([role, count]) => {
    const first = arrays.find(({ components }) => components === count);
    return first ? ` ${role}="${attribute(first.name)}"` : "";
  });
  return roles.join("");
}

/** A grid as a VTU file. */
export function vtu({ points, cellType, cornerCount, connectivity, pointData, cellData }: VtkGrid): Uint8Array {
  const cellCount = connectivity.length / cornerCount;
  const offsets = new Int32Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) offsets[cell] = (cell + 1) * cornerCount;
  const chunks = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" ',
    'compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n',
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${cellCount}">\n`,
    ...element("PointData", pointData, activeArrays(pointData)),
    ...element("CellData", cellData),
    ...element("Points", [{ name: "Points", components: 3, values: points }]),
    ...element("Cells", [
      { name: "connectivity", components: 1, values: connectivity },
      { name: "offsets", components: 1, values: offsets },
      { name: "types", components: 1, values: new Uint8Array(cellCount).fill(cellType) },
    ]),
    "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ];
  const encoder = new TextEncoder();
  return joinBytes(chunks.map((chunk) => encoder.encode(chunk)));
}

/** A series of files in time as a PVD file. */
export function pvd(series: readonly { readonly time: number; readonly name: string }[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    "<Collection>",
    ...series.map(({ time, name }) => `<DataSet timestep="${time}" part="0" file="${attribute(name)}"/>`),
    "</Collection>",
    "</VTKFile>\n",
  ].join("\n");
}
