CREATE TABLE `link_failures` (
	`seq` integer PRIMARY KEY NOT NULL,
	`payment_id` text NOT NULL,
	`project_id` text NOT NULL,
	FOREIGN KEY (`payment_id`) REFERENCES `payments`(`id`) ON UPDATE no action ON DELETE cascade
);

CREATE UNIQUE INDEX `link_failures_payment_id_unique` ON `link_failures` (`payment_id`);
CREATE INDEX `link_failures_by_project` ON `link_failures` (`project_id`);
