import * as z from 'zod';
import { count, id } from '../scalars.ts';

/** A begun upload. Every piece but the last has exactly `piece_size` bytes. */
export const uploadAnswer = z.object({ upload_id: id('upl'), piece_size: z.int().min(1) });
export type UploadAnswer = z.infer<typeof uploadAnswer>;

/** The number of a piece that is now durable. */
export const pieceAnswer = z.object({ received: count });
export type PieceAnswer = z.infer<typeof pieceAnswer>;
