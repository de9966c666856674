export default {
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run typecheck` does it, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
};
