namespace Beamformer.Dsp.Zones;
internal static class Tune { public static float Get(string n, float d) => Environment.GetEnvironmentVariable(n) is {} s ? float.Parse(s) : d;
public static long Sums, Cuts, Sweeps, Judged, Searches, Repairs; }
