using Beamformer.Host.Control;
using Beamformer.Host.Storage;
using Prometheus;

namespace Beamformer.Host.Api;

internal sealed record JournalResponse(IReadOnlyList<JournalEntry> Entries);

/// <summary>The journal, and Prometheus's view of the service, all of which but the update times is read from a snapshot when it asks.</summary>
internal static class MonitoringRoutes
{
    private static readonly string[] States = ["safe", "active", "scanning", "faulted"];

    public static void MapJournal(this IEndpointRouteBuilder api, Journal journal) =>
        api.MapGet("/journal", (int count = 100) =>
                new JournalResponse(journal.Latest(Dsp.Require.InRange(count, 1, Journal.MaxEntries, nameof(count))))
            )
            .WithSummary("Who commanded what and when, oldest first");

    public static void MapMetrics(this IEndpointRouteBuilder root, ArrayController controller)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        var updates = metrics.CreateHistogram(
            "beamformer_update_seconds",
            "How long beams took to solve, and to latch.",
            ["stage"],
            new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(1e-5, 2, 18) }
        );
        var (solving, latching) = (updates.WithLabels("solve"), updates.WithLabels("latch"));
        controller.Timed += timing =>
        {
            solving.Observe(timing.SolveUs / 1e6);
            latching.Observe(timing.LatchUs / 1e6);
        };
        registry.AddBeforeCollectCallback(() => Collect(metrics, controller));

        root.MapGet("/metrics", async (HttpResponse response, CancellationToken aborted) =>
            {
                response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
                await registry.CollectAndExportAsTextAsync(response.Body, aborted);
            })
            .WithMetadata(new Access.UrgentRoute())
            .WithSummary("Update times, retries, late steps, link states and temperatures, for Prometheus");
    }

    private static void Collect(MetricFactory metrics, ArrayController controller)
    {
        var snapshot = controller.Snapshot;
        metrics.CreateCounter("beamformer_frames_total", "Frames latched, the safe ones included.").IncTo(snapshot.Hardware.Sequence);
        metrics.CreateCounter("beamformer_scan_late_steps_total", "Steps of all scans that were late.").IncTo(controller.LateScanSteps);
        metrics
            .CreateGauge("beamformer_scan_lateness_p99_seconds", "Of the running scan, or the last.")
            .Set(controller.ScanReport.LatenessP99Us / 1e6);
        foreach (var state in States)
        {
            metrics
                .CreateGauge("beamformer_state", "1 for the array's present state.", "state")
                .WithLabels(state)
                .Set(state == snapshot.State ? 1 : 0);
        }

        var temperatures = metrics.CreateGauge(
            "beamformer_chip_temperature_celsius",
            "Chips that have a sensor.",
            "link",
            "select",
            "chip"
        );
        foreach (var labels in temperatures.GetAllLabelValues().ToArray())
        {
            temperatures.WithLabels(labels).Unpublish();
        }

        foreach (var link in snapshot.Hardware.Links)
        {
            metrics.CreateGauge("beamformer_link_up", "1 while a link works.", "link").WithLabels(link.Name).Set(link.Up ? 1 : 0);
            metrics
                .CreateCounter("beamformer_link_faults_total", "Times that a link went down.", "link")
                .WithLabels(link.Name)
                .IncTo(link.Faults);
            metrics
                .CreateCounter("beamformer_link_retries_total", "Requests sent again to a controller.", "link")
                .WithLabels(link.Name)
                .IncTo(link.Retries);
            foreach (var chip in link.Temperatures)
            {
                temperatures.WithLabels(link.Name, $"{chip.Select}", $"{chip.Chip}").Set(chip.TemperatureC);
            }
        }
    }
}
