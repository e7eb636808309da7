using System.Runtime;
using Prometheus;

namespace Beamformer.Host.Http;

/// <summary>What .NET does behind the service's back, which is where to look first when steps are late.</summary>
internal static class RuntimeMetrics
{
    public static void Collect(MetricFactory metrics)
    {
        Count("beamformer_allocated_bytes_total", "Managed memory that has been allocated.", GC.GetTotalAllocatedBytes());
        Count("beamformer_gc_collections_total", "Garbage collections.", GC.CollectionCount(0));
        Count("beamformer_gc_pause_seconds_total", "How long they stopped every thread.", GC.GetTotalPauseDuration().TotalSeconds);
        Count("beamformer_jit_methods_total", "Methods compiled, or compiled again.", JitInfo.GetCompiledMethodCount());
        Count("beamformer_jit_seconds_total", "How long that took.", JitInfo.GetCompilationTime().TotalSeconds);

        void Count(string name, string help, double total) => metrics.CreateCounter(name, help).IncTo(total);
    }
}
