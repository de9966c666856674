import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('webhook_deliveries')
export class DeliveryRow {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  webhook_id!: string;

  @Column('text')
  happened_at!: string;

  /** Of the request's event. It orders those that one command caused at one time. */
  @Column('int')
  seq!: number;

  /** Null once it is delivered or given up. */
  @Column('text', { nullable: true })
  due_at!: string | null;

  /** The delivery's state as JSON. */
  @Column('text')
  state!: string;
}
