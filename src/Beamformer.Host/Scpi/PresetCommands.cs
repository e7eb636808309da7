namespace Beamformer.Host.Scpi;

internal static class PresetCommands
{
    public static CommandTable AddPresets(this CommandTable table)
    {
        table.Command("PRESet:SAVE", 1, call => call.Instrument.SaveAsync(call.Caller, call[0].AsText()));
        table.Command("PRESet:RECall", 1, call => RecallAsync(call, call[0].AsText()));
        table.Command("PRESet:DELete", 1, call => call.Instrument.Presets.DeleteAsync(call.Caller, call[0].AsText()));
        table.SlowQuery("PRESet:CATalog", CatalogAsync);
        table.Command("*SAV", 1, call => call.Instrument.SaveAsync(call.Caller, RegisterName(call)));
        table.Command("*RCL", 1, call => RecallAsync(call, RegisterName(call)));
        return table;
    }

    private static string RegisterName(Call call) => Replies.Of(Quantity.Count(0, 99).Read(call[0]));

    private static async Task<string> CatalogAsync(Call call)
    {
        var list = await call.Instrument.Presets.ListAsync();
        return string.Join(',', list.Presets.Select(preset => preset.Name).DefaultIfEmpty("").Select(Replies.Quoted));
    }

    private static async Task RecallAsync(Call call, string name)
    {
        var preset = await call.Instrument.Presets.GetAsync(name);
        await call.ChangeAsync(_ => preset);
    }
}
