import type { Framework } from './conventions.ts';
import { django } from './django.ts';
import { joomla } from './joomla.ts';
import { laravel } from './laravel.ts';
import { prisma } from './prisma.ts';
import { rails } from './rails.ts';
import { supabase } from './supabase.ts';
import { wordpress } from './wordpress.ts';

/** A database may be several's: Prisma on Supabase, say. */
export const frameworks: Framework[] = [supabase, rails, django, laravel, prisma, joomla, wordpress];
