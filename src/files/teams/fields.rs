//! The tables of a period, and what people call their columns in English, Portuguese and Spanish.

use crate::{
    files::{Field, TableSpec},
    teams::Period,
};

pub(super) const PEOPLE: TableSpec = TableSpec::new(
    "people",
    "persons, specialists, inspectors, auditors, experts, staff, employees, personnel, pessoas, especialistas, \
     inspetores, auditores, funcionários, colaboradores, personas, inspectores, empleados, personal",
    Period::MOST_PEOPLE,
    &[
        Field::ID
            .also("person id, employee id, staff id, employee no, employee number, matrícula, id pessoa, legajo")
            .maybe("code, código, person, employee, inspector, pessoa, inspetor, persona"),
        Field::NAME.maybe("person, employee, inspector, specialist, pessoa, inspetor, especialista, persona"),
        Field::required("competencies")
            .also("competency, competences, competence, competências, competência")
            .maybe("skills, qualifications, certifications, habilidades, qualificações, especialidades")
            .like("welding:3;ndt:2"),
        Field::optional("cost").also("cost per job, custo, coste, costo").like("0"),
        Field::optional("place").also("home, home town, home city, home base").maybe("base, city, cidade, ciudad"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        Field::optional("unavailable")
            .also(
                "unavailability, unavailable dates, absences, absence, away, leave, time off, days off, holidays, \
                 vacation, indisponível, indisponibilidade, ausências, férias, no disponible, vacaciones",
            )
            .like("2027-03-01..2027-03-05"),
    ],
);

pub(super) const JOBS: TableSpec = TableSpec::new(
    "jobs",
    "job, inspections, audits, projects, engagements, missions, trabalhos, serviços, inspeções, auditorias, projetos, \
     trabajos, inspecciones, proyectos",
    Period::MOST_JOBS,
    &[
        Field::ID
            .also("job id, job no, job number, inspection id, project id, order no, order number, work order")
            .maybe("job, reference, ref, code, código, trabalho, serviço, trabajo"),
        Field::NAME.also("job name, title, nome, título, nombre").maybe("job, inspection, project, trabalho, trabajo"),
        Field::optional("weight").also("peso").maybe("priority, importance, prioridade, prioridad").like("1"),
        Field::required("first_day")
            .unless("days")
            .also("start date, start day, first date, date from, from date, data início, primeiro dia, fecha inicio")
            .maybe("start, starts, from, início, desde")
            .like("2027-03-01"),
        Field::required("last_day")
            .unless("days")
            .also(
                "end date, end day, last date, finish date, date to, to date, data fim, data término, último dia, \
                 fecha fin",
            )
            .maybe("end, ends, finish, to, until, fim, término, fin, hasta")
            .like("2027-03-05"),
        Field::rare("days")
            .also("dates, period, período, datas, fechas, number of days, duration days, dias")
            .like("2027-03-01..2027-03-05"),
        Field::optional("hours_per_day")
            .also(
                "hours a day, daily hours, h per day, hours day, horas por dia, horas dia, horas diárias, horas al día",
            )
            .like("8"),
        Field::optional("place").also("site, site name").maybe("location, city, local, cidade, lugar, ciudad"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        Field::required("needs")
            .also(
                "need, requires, requirements, required competencies, competencies needed, necessidades, requisitos, \
                 competências necessárias, necesidades, competencias requeridas",
            )
            .maybe("competencies, competências, skills, required skills")
            .like("welding:3x2"),
        Field::optional("max_team").also("max team size, team limit, max people, equipe máxima, equipo máximo"),
        Field::optional("leads").also("lead, titular, titulares, líder, líderes"),
        Field::optional("backups").also("backup, deputy, deputies, suplente, suplentes"),
        Field::optional("last_done_by").also("last team, última equipe, último equipo"),
        Field::optional("done_by").also("done before by, feito por, realizado por, hecho por"),
        Field::rare("pinned").also("mandatory, must be staffed, obrigatório, obligatorio").like("no"),
        Field::rare("pinned_to").also("pinned people, locked to"),
    ],
);
