// Series of whole fields.
import type { OutputTable } from "../../case/run-tables.js";
import { netcdfFrame, netcdfHeader, vtkExtension, writePvd, writeVtk } from "../../io/index.js";
import { VERSION } from "../../runtime/version.js";
import { type Context, chooseFields, fieldsOf, frameName, type Series } from "./series.js";
import { addRows, readColumns } from "./table-file.js";

/** Where a classic NetCDF file keeps its number of records, as a big-endian word. */
const RECORD_COUNT_OFFSET = 4;

export function netcdfSeries(context: Context, table: NonNullable<OutputTable["netcdf"]>): Series {
  const { flow, folder } = context;
  const names = chooseFields(context, "netcdf", table.fields);
  const file = "fields.nc";
  const index = (frames: number): void => {
    const word = Buffer.alloc(4);
    word.writeUInt32BE(frames);
    folder.overwrite(file, RECORD_COUNT_OFFSET, word);
  };
  return {
    growing: [file],
    files: [],
    index,
    record(frame) {
      const fields = fieldsOf(context, names);
      if (frame === 0) {
        const attributes = { title: context.name, case: JSON.stringify(flow.case), version: VERSION };
        folder.write(file, netcdfHeader(fields, attributes, 0));
      }
      // The count follows the data, so that the file can be read at any moment.
      folder.append(file, netcdfFrame(flow.time, fields));
      index(frame + 1);
    },
  };
}

export function vtkSeries(context: Context, table: NonNullable<OutputTable["vtk"]>): Series {
  const { flow, folder } = context;
  const names = chooseFields(context, "vtk", table.fields);
  const pattern = `vtk/fields-#.${vtkExtension(fieldsOf(context, names))}`;
  const [times, collection] = ["vtk/times.csv", "fields.pvd"];
  return {
    growing: [times],
    files: [pattern, collection],
    record(frame) {
      folder.write(frameName(pattern, frame), writeVtk(fieldsOf(context, names), { time: flow.time }));
      addRows(folder, times, frame, ["frame", "time"], [[frame, flow.time]]);
    },
    index() {
      const column = readColumns(folder, times, () => true).get("time") ?? [];
      folder.replace(collection, writePvd(column.map((time, frame) => ({ time, file: frameName(pattern, frame) }))));
    },
  };
}
